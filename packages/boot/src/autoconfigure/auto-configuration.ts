import { Configuration, createDecorator, createStereotype } from '@vernal/context';
import type { AbstractClass, ConfigurationOptions } from '@vernal/context';
import { NotScanned } from '@vernal/context/internal';

/** An auto-configuration: its class, a function that gives the class, or its name when it may not be installed. */
export type AutoConfigurationRef = AbstractClass | (() => AbstractClass) | string;

/** Options of `@AutoConfiguration`. They order the registration of beans, which conditions depend on, and not their creation. */
export interface AutoConfigurationOptions extends Pick<ConfigurationOptions, 'proxyBeanMethods'> {
  readonly before?: AutoConfigurationRef | readonly AutoConfigurationRef[];
  readonly after?: AutoConfigurationRef | readonly AutoConfigurationRef[];
  /** Spring's spelling for names, which `before` and `after` take too. */
  readonly beforeName?: string | readonly string[];
  readonly afterName?: string | readonly string[];
  /** Lower comes first, where `before` and `after` leave a choice. 0 by default. */
  readonly order?: number;
}

/** A configuration class that a manifest lists. It is read after all of the application's own, and never scanned. */
export const AutoConfiguration = createStereotype<AutoConfigurationOptions>(
  'AutoConfiguration',
  ({ proxyBeanMethods }) => [Configuration({ proxyBeanMethods }), NotScanned],
);

const needs = { stereotypes: [AutoConfiguration] };

type Refs = AutoConfigurationRef | readonly AutoConfigurationRef[];
type Neighbours = (Refs | { readonly value?: Refs; readonly name?: string | readonly string[] })[];

function refsOf(...given: Neighbours): readonly AutoConfigurationRef[] {
  return given.flatMap((each) =>
    typeof each === 'object' && !Array.isArray(each) ? Object.values<Refs>(each).flat() : (each as Refs),
  );
}

const namesNeighbours = { on: ['class'], needs, takesClass: true, attributes: refsOf } as const;

/** Adds to the `before` of an auto-configuration. */
export const AutoConfigureBefore = createDecorator({ name: 'AutoConfigureBefore', ...namesNeighbours });

/** Adds to the `after` of an auto-configuration. */
export const AutoConfigureAfter = createDecorator({ name: 'AutoConfigureAfter', ...namesNeighbours });

/** The `order` of an auto-configuration. */
export const AutoConfigureOrder = createDecorator({
  name: 'AutoConfigureOrder',
  on: ['class'],
  needs,
  attributes: (order: number = 0): number => order,
});
