import { types } from 'node:util';
import { getAnnotations, VernalError, type AbstractClass, type Annotation, type Environment } from '@vernal/context';
import { emitted, SourceText } from '@vernal/core/internal';
import { ConcurrencyLimit, LIMIT } from './concurrency-limit';
import { explained, OptionError } from './options';
import type { Kind } from './resilience';
import { RETRY, Retryable } from './retryable';

/** The uses of `@Retryable` and `@ConcurrencyLimit` in a class that could not work. */
export function resilienceProblems(environment: Environment, type: AbstractClass): VernalError[] {
  function check<Options, Settings>(
    kind: Kind<Options, Settings>,
    { attributes, declaringClass, member, place }: Annotation<Options>,
    waits: (settings: Settings) => boolean,
  ): VernalError[] {
    const subject = `@${kind.name} on ${declaringClass.name}${member === undefined ? '' : `.${String(member)}()`}`;
    try {
      explained({ code: kind.code, subject, place }, () => {
        const settings = kind.read(attributes, environment);
        if (typeof member === 'string') checkMethod(declaringClass, member, waits(settings));
      });
      return [];
    } catch (error) {
      if (error instanceof VernalError) return [error];
      throw error;
    }
  }
  return [
    ...getAnnotations(type, Retryable).flatMap((use) => check(RETRY, use, ({ wantsWaits }) => wantsWaits)),
    ...getAnnotations(type, ConcurrencyLimit).flatMap((use) => check(LIMIT, use, () => false)),
  ];
}

function checkMethod(type: AbstractClass, name: string, waits: boolean): void {
  if (types.isGeneratorFunction(SourceText.ofMethod(type, name)?.origin)) {
    throw new OptionError(
      'would do nothing, since the body of a generator runs after the call',
      'Put it on the method that reads from the generator.',
    );
  }
  const result = emitted('design:returntype', type, name);
  if (waits && typeof result === 'function' && result !== Promise && result !== Object)
    throw new OptionError(`cannot wait, since it returns ${result.name}`, 'Declare it async, or leave the delay out.');
}
