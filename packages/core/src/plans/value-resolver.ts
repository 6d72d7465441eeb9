import type { Detail } from '../errors/vernal-error';

/** Gives meaning to the text of `@Value` and `value()`. A context installs one that knows `${…}` and `#{…}`. */
export interface ValueResolver {
  /** Throws when the text is malformed. */
  compile(text: string): CompiledValue;
}

/** A value's text, parsed. It declares the beans that it reads, so that they are part of the dependency graph. */
export interface CompiledValue {
  readonly beanNames: readonly string[];
  /** `beans` are those of `beanNames`, in that order. */
  evaluate(beans: readonly unknown[]): unknown;
  /** False when the text names a property that has neither a value nor a default. */
  isAvailable(): boolean;
  /** Where the value came from, for the error when it cannot be converted. Never holds a secret. */
  describe(): readonly Detail[];
}
