import {
  createDecorator,
  type AnnotationType,
  type Class,
  type Dependency,
  type InjectFits,
  type Mark,
} from '@vernal/core';
import { ConstructorDependencies } from '@vernal/core/internal';

/** Options of `@Component` and the stereotypes built on it. */
export interface ComponentOptions<Inject extends readonly Dependency[] = readonly Dependency[]> {
  /** By default the class's name with a lower-case initial. */
  readonly name?: string;
  /** The constructor's arguments, for any compiler. A list that does not fit is a type error. */
  readonly inject?: Inject;
}

/** Options of `@Configuration`. */
export interface ConfigurationOptions<
  Inject extends readonly Dependency[] = readonly Dependency[],
> extends ComponentOptions<Inject> {
  /** With `false`, a call from one `@Bean` method to another is an ordinary call, and makes a new object. */
  readonly proxyBeanMethods?: boolean;
}

/** A class decorator that makes a component: bare, with a name, or with options. */
export type Stereotype<Options = object> = Mark<'class'> &
  AnnotationType<ComponentOptions & Options> & {
    <const Inject extends readonly Dependency[]>(
      options: ComponentOptions<Inject> & Options & { readonly inject: Inject },
    ): <Type extends Class>(
      target: Type & InjectFits<Inject, ConstructorParameters<Type>>,
      context?: ClassDecoratorContext,
    ) => void;
    (nameOrOptions?: string | (ComponentOptions & Options)): Mark<'class'>;
  };

const readOptions = (given: string | ComponentOptions = {}): ComponentOptions =>
  typeof given === 'string' ? { name: given } : given;

/** Makes a class a bean, which scanning finds. */
export const Component = createDecorator({
  name: 'Component',
  on: ['class'],
  attributes: readOptions,
  composes: ({ inject }) => (inject ? [ConstructorDependencies(inject)] : []),
}) as Stereotype;

/** Makes a decorator that is used as `@Component` is, and stands for it and for whatever `composes` adds. */
export function createStereotype<Options = object>(
  name: string,
  composes: (options: ComponentOptions & Options) => readonly Mark<'class'>[] = () => [],
): Stereotype<Options> {
  return createDecorator({
    name,
    on: ['class'],
    attributes: readOptions,
    composes: (options) => [Component(options), ...composes(options as ComponentOptions & Options)],
  }) as Stereotype<Options>;
}

/** A component that holds application logic. */
export const Service = createStereotype('Service');

/** A component that stores and finds data. */
export const Repository = createStereotype('Repository');

/** A component whose `@Bean` methods make further beans. A call from one to another gives the bean, not a new object. */
export const Configuration = createStereotype<Pick<ConfigurationOptions, 'proxyBeanMethods'>>('Configuration');

/** Keeps a component out of scans, for one that is registered in another way. */
export const NotScanned = createDecorator({ name: 'NotScanned', on: ['class'] });
