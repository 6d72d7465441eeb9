import { Injection } from '../metadata/dependency';
import { classOf } from '../metadata/class';
import type { Plan } from './plan';

/** Plans a value from a definition. Collections are rebuilt for each bean, with the injections in them resolved. */
export function planLiteral(literal: unknown, planInjection: (injection: Injection, isWhole: boolean) => Plan): Plan {
  const open = new Set<unknown>();

  function plan(value: unknown): Plan {
    if (value instanceof Injection) return planInjection(value, value === literal);
    if (typeof value !== 'object' || value === null || open.has(value)) return { kind: 'constant', value };
    open.add(value);
    const planned = structure(value);
    open.delete(value);
    return planned ?? { kind: 'constant', value };
  }

  function structure(value: object): Plan | undefined {
    if (Array.isArray(value)) return built(value.map(plan), (values) => values);
    if (value instanceof Set) return built([...value].map(plan), (values) => new Set(values));
    if (value instanceof Map) return built([...value].map(plan), (pairs) => new Map(pairs as [unknown, unknown][]));
    if (classOf(value)) return undefined;
    const keys = Object.keys(value);
    const parts = Object.values(value).map(plan);
    // An object without injections may be a collaborator, whose identity matters.
    if (!parts.some(injects)) return undefined;
    return built(parts, (values) => Object.fromEntries(keys.map((key, i) => [key, values[i]])));
  }

  const built = (parts: Plan[], build: (values: unknown[]) => unknown): Plan => ({ kind: 'structure', parts, build });
  const injects = (part: Plan): boolean =>
    part.kind === 'structure' ? part.parts.some(injects) : part.kind !== 'constant';
  return plan(literal);
}
