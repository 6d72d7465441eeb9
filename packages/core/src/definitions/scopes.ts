import { BeanCreationError } from '../errors/creation-errors';
import { nearMatches } from '../errors/near-matches';
import { VernalError } from '../errors/vernal-error';
import type { BeanEntry } from './bean-entry';

/** Decides how long beans live, by keeping them for whatever is current: a request, a tenant, a job. */
export interface BeanScope {
  /**
   * Returns what is kept under the name, or else keeps and returns the result of `create`. While a bean's set-up
   * waits, that result is a placeholder: keep it as it is. Throws when the scope is not active.
   */
  get(name: string, create: () => unknown): unknown;
  /** Forgets what is kept under the name, without destroying it. */
  remove(name: string): unknown;
  /** When the scope ends, call these newest first and await each. They never throw. */
  registerDestructionCallback(name: string, callback: () => void | Promise<void>): void;
}

const BUILT_IN = ['singleton', 'prototype'];

/** The scopes that definitions may name. */
export class Scopes {
  readonly #scopes = new Map<string, BeanScope>();

  constructor(private readonly parent: Scopes | undefined) {}

  register(name: string, scope: BeanScope): void {
    if (BUILT_IN.includes(name)) {
      throw new VernalError({
        code: 'SCOPE_INVALID',
        description: `The scope "${name}" cannot be replaced.`,
        action: 'Choose another name.',
      });
    }
    this.#scopes.set(name, scope);
  }

  find(name: string): BeanScope | undefined {
    return this.#scopes.get(name) ?? this.parent?.find(name);
  }

  /** The error for a bean whose scope does not exist. */
  unknown(entry: BeanEntry): BeanCreationError {
    const known = [...BUILT_IN, ...this.#scopes.keys()];
    const [near] = nearMatches(entry.scope, known);
    return new BeanCreationError([entry], {
      code: 'SCOPE_UNKNOWN',
      description: `${entry.label} has the scope "${entry.scope}", which is not registered.`,
      action: near ? `Did you mean "${near}"?` : `Use one of ${known.join(', ')}, or call registerScope() first.`,
    });
  }
}
