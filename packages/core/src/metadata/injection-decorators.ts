import type { ValueType } from './value-type';
import { createDecorator } from './create-decorator';
import { Injection, type Dependency } from './dependency';
import { isToken } from './token';

/** Options of `@Autowired`. */
export interface AutowiredOptions {
  /** With `false`, a field is left alone and a method is not called when a bean is missing. */
  readonly required?: boolean;
  /** A method's arguments. */
  readonly inject?: readonly Dependency[];
}

/** Injects into a field, a method or a parameter. Without a dependency, the emitted type says what. */
export const Autowired = createDecorator({
  name: 'Autowired',
  on: ['field', 'method', 'parameter'],
  attributes: (...args: [dependency?: Dependency | AutowiredOptions]): AutowiredOptions => {
    const [given] = args;
    if (args.length === 0) return {};
    const isOptions = typeof given === 'object' && given !== null && !isToken(given) && !(given instanceof Injection);
    if (Array.isArray(given)) return { inject: given };
    // An `undefined` is kept, because it betrays an import cycle.
    return isOptions ? given : { inject: [given as Dependency] };
  },
});

/** Another name for `@Autowired`. */
export const Inject = Autowired;

/** Injects a `${property}` or a `#{expression}`, converted to `type`, else the emitted type, else that of the default. */
export const Value = createDecorator({
  name: 'Value',
  on: ['field', 'method', 'parameter'],
  attributes: (text: string, type?: ValueType): Injection => new Injection({ kind: 'value', text, type }),
});

/** Injects the bean of this name. Without one: the bean named as the field is, or else the one of its type. */
export const Resource = createDecorator({
  name: 'Resource',
  on: ['field', 'method'],
  attributes: (name?: string): { readonly name?: string } => ({ name }),
});

/** On an injection point, picks a bean by name or qualifier. On a class or a `@Bean` method, gives the bean a qualifier. */
export const Qualifier = createDecorator({
  name: 'Qualifier',
  on: ['class', 'field', 'method', 'parameter'],
  attributes: (name: string): string => name,
});

/** On an injection point, injects a stand-in. On a class or a `@Bean` method, creates the bean when it is first needed. */
export const Lazy = createDecorator({
  name: 'Lazy',
  on: ['class', 'field', 'method', 'parameter'],
  attributes: (lazy: boolean = true): boolean => lazy,
});

/** Replaces a method by one that fetches a bean: by token, by name, or by the method's emitted return type. */
export const Lookup = createDecorator({
  name: 'Lookup',
  on: ['method'],
  attributes: (...bean: [bean?: Dependency | string]): readonly (Dependency | string | undefined)[] => bean,
});

/** The property must have a value once the definition's properties are applied. */
export const Required = createDecorator({ name: 'Required', on: ['field', 'method'] });

/** Carries the `inject` list of a stereotype, so that a subclass inherits it with the constructor. */
export const ConstructorDependencies = createDecorator({
  name: 'ConstructorDependencies',
  on: ['class'],
  attributes: (inject: readonly Dependency[]): readonly Dependency[] => inject,
});
