import { describePlace, type Place } from './place';

/** A labelled line of an error, such as `['Needed by', 'a -> b']`. One without text is left out. */
export type Detail = readonly [label: string, text: string | undefined];

/** What went wrong, where, and what to do about it. */
export interface Problem {
  /** Stable across releases, in upper snake case. */
  readonly code: string;
  readonly description: string;
  readonly details?: readonly Detail[];
  readonly place?: Place;
  readonly action?: string;
  readonly cause?: unknown;
}

/** The base of every error that Vernal throws. Its message holds the whole explanation. */
export class VernalError extends Error {
  readonly code: string;
  readonly description: string;
  readonly details: readonly Detail[];
  readonly place: Place | undefined;
  readonly action: string | undefined;

  constructor(problem: Problem) {
    super(describeProblem(problem), problem.cause === undefined ? undefined : { cause: problem.cause });
    this.name = new.target.name;
    this.code = problem.code;
    this.description = problem.description;
    this.details = problem.details ?? [];
    this.place = problem.place;
    this.action = problem.action;
    // Node prints an error's enumerable fields after its message, which already says all of this.
    for (const field of ['name', 'description', 'details', 'place', 'action']) {
      Object.defineProperty(this, field, { enumerable: false });
    }
  }
}

/** Several independent problems, found in one pass and reported together. */
export class MultipleProblemsError extends VernalError {
  readonly errors!: readonly VernalError[];

  constructor(code: string, description: string, errors: readonly VernalError[]) {
    super({ code, description });
    Object.defineProperty(this, 'errors', { value: errors });
    const summary = this.message;
    this.message = [summary, ...errors.map((error, i) => `${i + 1}) ${error.message}`)].join('\n\n');
    this.stack = this.stack?.replace(summary, () => this.message);
  }
}

const LABEL_WIDTH = 12;

export function describeProblem({ code, description, details = [], place, action }: Problem): string {
  const rows: Detail[] = [...details, ['Where', place && describePlace(place)], ['Fix', action]];
  const indent = `\n${' '.repeat(LABEL_WIDTH + 2)}`;
  const lines = rows.flatMap(([label, text]) =>
    text ? [`  ${`${label}: `.padEnd(LABEL_WIDTH)}${text.replaceAll('\n', indent)}`] : [],
  );
  return [`${code}: ${description}`, ...lines].join('\n');
}

/** The message of anything that was thrown, which need not be an `Error`, nor one of this realm. */
export function messageOf(thrown: unknown): string {
  const { message, errors } = (thrown ?? {}) as { message?: unknown; errors?: unknown };
  if (typeof message === 'string' && message) return message;
  // A connection to a host with several addresses, such as localhost, fails with an AggregateError that has no message.
  if (Array.isArray(errors) && errors.length > 0) return errors.map(messageOf).join('; ');
  try {
    const text = String(thrown);
    return text === '[object Object]' && typeof thrown === 'object' ? shapeOf(thrown!) : text;
  } catch {
    return 'a value that has no text';
  }
}

const MOST_FIELDS = 10;

/** Any field may hold a secret, so only what looks like a status or an error code is shown with its value. */
function shapeOf(thrown: object): string {
  const fields = Object.keys(thrown).map((name) => {
    const value: unknown = Object.getOwnPropertyDescriptor(thrown, name)?.value;
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    const isCode = /^(code|errno|status|statusCode)$/.test(name) && /^(-?\d{1,3}|[A-Z_]+)$/.test(text);
    return isCode ? `${name}: ${text}` : name;
  });
  if (fields.length > MOST_FIELDS) fields.splice(MOST_FIELDS, Infinity, '...');
  return fields.length > 0 ? `an object { ${fields.join(', ')} }` : 'an object without fields';
}
