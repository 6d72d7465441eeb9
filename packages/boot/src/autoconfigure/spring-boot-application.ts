import { ComponentScan, Configuration, createDecorator, createStereotype, Import } from '@vernal/context';
import type { ComponentScanOptions, ConfigurationOptions } from '@vernal/context';
import type { AutoConfigurationRef } from './auto-configuration';
import { AutoConfigurationSelector } from './select-auto-configurations';

/** Options of `@EnableAutoConfiguration`. */
export interface EnableAutoConfigurationOptions {
  /** Auto-configurations to leave out. One that no manifest lists is an error. */
  readonly exclude?: readonly AutoConfigurationRef[];
}

/** Reads the auto-configurations that the installed starters list, after the application's own classes. */
export const EnableAutoConfiguration = createDecorator({
  name: 'EnableAutoConfiguration',
  on: ['class'],
  attributes: (options: EnableAutoConfigurationOptions = {}): EnableAutoConfigurationOptions => options,
  // Each context gets a selector of its own.
  composes: ({ exclude = [] }) => [Import(() => new AutoConfigurationSelector([exclude].flat()))],
});

/** Options of `@SpringBootApplication`. */
export interface SpringBootApplicationOptions
  extends
    EnableAutoConfigurationOptions,
    Pick<ComponentScanOptions, 'excludeFilters'>,
    Pick<ConfigurationOptions, 'proxyBeanMethods'> {
  /** Folders to scan, relative to this file. By default its own folder. */
  readonly scanBasePackages?: ComponentScanOptions['basePackages'];
}

/** Marks an application's main class: a `@Configuration` that scans its folder and takes the starters' auto-configurations. */
export const SpringBootApplication = createStereotype<SpringBootApplicationOptions>(
  'SpringBootApplication',
  ({ exclude, excludeFilters, scanBasePackages, proxyBeanMethods }) => [
    Configuration({ proxyBeanMethods }),
    ComponentScan({ basePackages: scanBasePackages, excludeFilters }),
    EnableAutoConfiguration({ exclude }),
  ],
);
