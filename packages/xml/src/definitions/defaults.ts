import type { BeanDefinition } from '@vernal/core';
import type { Attributes } from '../document/attributes';

export const AUTOWIRE_MODES = ['no', 'byName', 'byType', 'constructor'] as const;

/** The `default-*` attributes that are in force. */
export interface Defaults {
  readonly lazy?: boolean;
  readonly merge?: boolean;
  readonly autowire?: BeanDefinition['autowire'];
  /** Patterns for names, in which `*` stands for anything. */
  readonly autowireCandidates?: readonly string[];
  readonly initMethod?: string;
  readonly destroyMethod?: string;
}

/** What a `<beans>` element leaves out comes from the one around it. */
export function defaultsOf(beans: Attributes, outer: Defaults): Defaults {
  const candidates = beans.list('default-autowire-candidates');
  return {
    lazy: beans.flag('default-lazy-init') ?? outer.lazy,
    merge: beans.flag('default-merge') ?? outer.merge,
    autowire: beans.choice('default-autowire', AUTOWIRE_MODES) ?? outer.autowire,
    autowireCandidates: candidates.length > 0 ? candidates : outer.autowireCandidates,
    initMethod: beans.text('default-init-method') ?? outer.initMethod,
    destroyMethod: beans.text('default-destroy-method') ?? outer.destroyMethod,
  };
}

export function isCandidateByDefault(name: string, { autowireCandidates }: Defaults): boolean | undefined {
  const source = (pattern: string): string => pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  return autowireCandidates?.some((pattern) => new RegExp(`^${source(pattern)}$`).test(name));
}
