import { Configuration, createStereotype, type AbstractClass, type ConfigurationOptions } from '@vernal/context';
import { NotScanned } from '@vernal/context/internal';

/** An auto-configuration: its class, a function that gives the class, or its name when it may not be installed. */
export type AutoConfigurationRef = AbstractClass | (() => AbstractClass) | string;

/** Options of `@AutoConfiguration`. They order the registration of beans, which conditions depend on, and not their creation. */
export interface AutoConfigurationOptions extends Pick<ConfigurationOptions, 'proxyBeanMethods'> {
  readonly before?: AutoConfigurationRef | readonly AutoConfigurationRef[];
  readonly after?: AutoConfigurationRef | readonly AutoConfigurationRef[];
  /** Lower comes first, where `before` and `after` leave a choice. 0 by default. */
  readonly order?: number;
}

/** A configuration class that a manifest lists. It is read after all of the application's own, and never scanned. */
export const AutoConfiguration = createStereotype<AutoConfigurationOptions>(
  'AutoConfiguration',
  ({ proxyBeanMethods }) => [Configuration({ proxyBeanMethods }), NotScanned],
);
