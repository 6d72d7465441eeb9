import type { Schema, SchemaIssue, SchemaResult } from '../http/schema';
import { check, keysOf, refusal, type Field } from './validation';

/** The other things that the value at a place can mean. */
export type Readings = (value: unknown, issue: SchemaIssue, keys: readonly PropertyKey[]) => unknown[];

/** One value that the schema has refused. */
interface Trial {
  readonly keys: readonly PropertyKey[];
  readonly left: unknown[];
  /** What the client is told if no reading fits. */
  issues: SchemaIssue[];
}

/**
 * The output of a schema, or a promise of it if the schema waits. The schema is offered the input as it came. Each
 * value that it refuses for its type is then offered in its other readings, so this needs no knowledge of the schema.
 */
export function validate(schema: Schema, input: unknown, field: Field, readings: Readings): unknown {
  let trials: Map<string, Trial> | undefined;
  let offered = input;
  let latest: SchemaIssue[] = [];

  function consider({ issues, value }: SchemaResult): unknown {
    if (!issues) return value;
    const byTrial = new Map<Trial, SchemaIssue[]>();
    for (const issue of issues) {
      const trial = trialOf(issue);
      if (byTrial.has(trial)) byTrial.get(trial)!.push(issue);
      else byTrial.set(trial, [issue]);
    }
    const changes: [readonly PropertyKey[], unknown][] = [];
    for (const [trial, own] of byTrial) {
      const hasRightType = own.every(isAboutValue);
      if (hasRightType || trial.issues.length === 0) trial.issues = own;
      if (!hasRightType && trial.left.length > 0) changes.push([trial.keys, trial.left.shift()]);
    }
    latest = [...byTrial.keys()].flatMap((trial) => trial.issues);
    if (changes.length === 0) throw refusal(latest, field);
    const copies = new Set<unknown>();
    for (const [keys, reading] of changes) offered = withValue(offered, keys, reading, copies);
    return tryAgain();
  }

  function trialOf(issue: SchemaIssue): Trial {
    const path = keysOf(issue);
    let [value, depth] = [offered, 0];
    while (depth < path.length && typeof value === 'object' && value !== null) {
      const key = path[depth++]!;
      value = Object.hasOwn(value, key) ? (value as Record<PropertyKey, unknown>)[key] : undefined;
    }
    const keys = path.slice(0, depth);
    const id = JSON.stringify(keys);
    if (!(trials ??= new Map()).has(id)) trials.set(id, { keys, left: readings(value, issue, keys), issues: [] });
    return trials.get(id)!;
  }

  /** A schema that was written for text may break on anything else. */
  function tryAgain(): unknown {
    const broke = (error: unknown): never => {
      throw error instanceof TypeError ? refusal(latest, field) : error;
    };
    try {
      const outcome = check(schema, offered, consider);
      return outcome instanceof Promise ? outcome.catch(broke) : outcome;
    } catch (error) {
      return broke(error);
    }
  }

  return check(schema, input, consider);
}

const ABOUT_TYPE = /^(invalid_(type|value|union|literal|enum_value)|domain|proto|unit|union|discriminant|schema)$/;

/** The standard does not say why a value was refused. Zod and ArkType have a `code`, and Valibot a `kind`. */
function isAboutValue(issue: SchemaIssue): boolean {
  const { code, kind } = issue as { code?: unknown; kind?: unknown };
  const reason = code ?? kind;
  return typeof reason === 'string' && !ABOUT_TYPE.test(reason);
}

/** Leaves the request's own objects as they are, and copies each at most once. */
function withValue(
  parent: unknown,
  [key, ...rest]: readonly PropertyKey[],
  value: unknown,
  copies: Set<unknown>,
): unknown {
  if (key === undefined) return value;
  const fresh = (): object => (Array.isArray(parent) ? [...(parent as unknown[])] : { ...(parent as object) });
  const copy = (copies.has(parent) ? parent : fresh()) as Record<PropertyKey, unknown>;
  copies.add(copy);
  const child = withValue(copy[key], rest, value, copies);
  if (child === undefined) delete copy[key];
  else Object.defineProperty(copy, key, { value: child, enumerable: true, writable: true, configurable: true });
  return copy;
}
