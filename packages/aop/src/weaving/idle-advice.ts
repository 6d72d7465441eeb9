import { findAnnotation } from '@vernal/core';
import { classOf, isClass, ownAnnotations, type BeanEntry, type Container } from '@vernal/core/internal';
import { Aspect } from '../advice/aspect';
import type { AspectAdvisor, Findings } from './aspect-advisors';

/** Warns of the application's advice whose pointcut has matched nothing. `beans` are all that could be advised. */
export function warnOfIdleAdvice(
  idle: readonly AspectAdvisor[],
  beans: readonly BeanEntry[],
  findings: Findings,
  registry: Container['registry'],
): void {
  // What such a factory makes is not known before it runs, and may match.
  if (beans.some(({ tokens, wasMade }) => !wasMade && !tokens.some(isClass))) return;
  for (const { aspect, label, use } of idle) {
    if (isOfLibrary(aspect, registry.makerOf(aspect) ?? aspect.type)) continue;
    const expression = typeof use.attributes === 'string' ? ` "${use.attributes}"` : '';
    findings.warn(
      `The pointcut${expression} of ${label} matches no method of any bean, so that advice never runs.`,
      use.place,
    );
  }
}

/** Aspects are found by their declared types, before any bean is made. */
export function warnOfHiddenAspects(
  beans: readonly BeanEntry[],
  findings: Findings,
  singletons: Container['singletons'],
): void {
  const isAspect = (type: unknown): boolean => isClass(type) && findAnnotation(type, Aspect) !== undefined;
  for (const entry of beans) {
    const { name, type, place } = entry;
    const actual = classOf(singletons.instanceOf(entry));
    if (actual && isAspect(actual) && !isAspect(type))
      findings.warn(
        `The bean "${name}" is an aspect, but is not declared as one, so its advice never runs. Write @Bean({ type: ${actual.name} }).`,
        place,
      );
  }
}

/** A library's aspect waits for a decorator that the application need not use. */
function isOfLibrary({ place }: BeanEntry, maker: unknown): boolean {
  const isAutomatic =
    isClass(maker) && ownAnnotations(maker).some((use) => use.decorator.decoratorName === 'AutoConfiguration');
  return isAutomatic || /[\\/]node_modules[\\/]/.test(place?.file ?? '');
}
