/**
 * A library that is the application's to install. A package manager may keep it out of this package's sight, so it is
 * also looked for from `from`, a file of the application. `own` has the `require`, where a bundler can see it.
 */
export function optionalLibrary<T>(own: () => unknown, name: string, from: string | undefined): T | undefined {
  const { createRequire } = require('node:module') as typeof import('node:module');
  for (const attempt of [own, (): unknown => createRequire(from ?? process.argv[1]!)(name)]) {
    try {
      return attempt() as T;
    } catch (error) {
      if (!/MODULE_NOT_FOUND|INVALID_ARG/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    }
  }
  return undefined;
}

/** A class and its ancestors, the nearest first. */
export const lineageOf = (type: unknown): unknown[] =>
  typeof type === 'function' ? [type, ...lineageOf(Object.getPrototypeOf(type))] : [];
