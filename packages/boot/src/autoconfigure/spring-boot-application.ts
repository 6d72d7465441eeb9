import { ComponentScan, Configuration, createDecorator, createStereotype, Import } from '@vernal/context';
import type { ComponentScanOptions, ConfigurationOptions } from '@vernal/context';
import type { AutoConfigurationRef } from './auto-configuration';
import { AutoConfigurationSelector } from './select-auto-configurations';

/** Options of `@EnableAutoConfiguration`. */
export interface EnableAutoConfigurationOptions {
  /** Auto-configurations to leave out. One that no manifest lists is an error, unless it is a Java class. */
  readonly exclude?: readonly AutoConfigurationRef[];
  /** Spring's spelling for names, which `exclude` takes too. */
  readonly excludeName?: string | readonly string[];
}

/** Reads the auto-configurations that the installed starters list, after the application's own classes. */
export const EnableAutoConfiguration = createDecorator({
  name: 'EnableAutoConfiguration',
  on: ['class'],
  attributes: (options: EnableAutoConfigurationOptions = {}): EnableAutoConfigurationOptions => options,
  // Each context gets a selector of its own.
  composes: ({ exclude = [], excludeName = [] }) => [
    Import(() => new AutoConfigurationSelector([exclude, excludeName].flat())),
  ],
});

/** Options of `@SpringBootApplication`. */
export interface SpringBootApplicationOptions
  extends
    EnableAutoConfigurationOptions,
    Pick<ComponentScanOptions, 'excludeFilters'>,
    Pick<ConfigurationOptions, 'proxyBeanMethods'> {
  /** Folders to scan, relative to this file, or names of packages. By default its own folder. */
  readonly scanBasePackages?: ComponentScanOptions['basePackages'];
  readonly scanBasePackageClasses?: ComponentScanOptions['basePackageClasses'];
}

/** Marks an application's main class: a `@Configuration` that scans its folder and takes the starters' auto-configurations. */
export const SpringBootApplication = createStereotype<SpringBootApplicationOptions>(
  'SpringBootApplication',
  ({ exclude, excludeName, excludeFilters, scanBasePackages, scanBasePackageClasses, proxyBeanMethods }) => [
    Configuration({ proxyBeanMethods }),
    ComponentScan({ basePackages: scanBasePackages, basePackageClasses: scanBasePackageClasses, excludeFilters }),
    EnableAutoConfiguration({ exclude, excludeName }),
  ],
);
