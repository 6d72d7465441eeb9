import { AnnotationMetadata, Component, VernalError, type AbstractClass } from '@vernal/context';
import { isClass } from '@vernal/core/internal';
import { refuseSecondCopy } from '../manifests/spring-factories';

/** A source without a decorator would give an application that silently does nothing. */
export function checkSources(sources: readonly AbstractClass[]): void {
  refuseSecondCopy();
  const flaw = sources.length === 0 ? 'was given no class' : sources.map(flawOf).find(Boolean);
  if (!flaw) return;
  throw new VernalError({
    code: 'SOURCE_INVALID',
    description: `SpringApplication ${flaw}.`,
    action: 'Pass the class that has @SpringBootApplication().',
  });
}

function flawOf(source: unknown): string | undefined {
  if (!isClass(source))
    return `was given ${source === undefined ? 'undefined' : `a value of type ${typeof source}`} for a class`;
  return new AnnotationMetadata(source).hasAnnotation(Component)
    ? undefined
    : `was given ${source.name}, which is not decorated as an application`;
}
