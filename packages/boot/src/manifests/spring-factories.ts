import path from 'node:path';
import { messageOf, nearMatches, sortByOrder, VernalError } from '@vernal/context';
import { copiesOf, hasMethod, isClass, isObject } from '@vernal/core/internal';
import { installedTwice } from './discovery';
import type { Installation } from './installation';
import { badEntry, type ManifestEntry } from './manifest';

export let installationOf: (factories: SpringFactories) => Installation;

/** What the manifests of an application and its starters list. A starter can inject it to read keys of its own. */
export class SpringFactories {
  static {
    installationOf = (factories) => factories.#installation;
  }

  readonly #installation: Installation;

  constructor(installation: Installation) {
    this.#installation = installation;
  }

  /**
   * The objects under a key, each once, in `@Order`. A class is constructed with `args`.
   * Each must have one of `methods`, when any are given.
   */
  async load<T extends object>(
    key: string,
    methods: readonly (keyof T & string)[] = [],
    args: readonly unknown[] = [],
  ): Promise<T[]> {
    const made = new Map<unknown, T>();
    for (const entry of this.#installation.entries.filter((candidate) => candidate.key === key)) {
      const exported = await loadExport(this.#installation, entry);
      if (made.has(exported)) continue;
      const instance = isClass(exported) ? construct(entry, exported as new () => object, args) : exported;
      if (!isObject(instance) || (methods.length > 0 && !methods.some((method) => hasMethod(instance, method)))) {
        const wanted = methods.length > 0 ? ` with ${methods.join('() or ')}()` : '';
        throw badEntry(entry, 'which is not one.', `List a class or an object${wanted}.`);
      }
      made.set(exported, instance as T);
    }
    return sortByOrder([...made.values()]);
  }
}

export async function loadExport(installation: Installation, entry: ManifestEntry): Promise<unknown> {
  let exports: Readonly<Record<string, unknown>>;
  try {
    exports = await installation.load(entry);
  } catch (cause) {
    if (cause instanceof VernalError) throw cause;
    const action = `Mend or reinstall ${entry.packageName}.`;
    throw badEntry(entry, `which threw while it was being loaded: ${messageOf(cause)}`, action, cause);
  }
  refuseSecondCopy();
  const { exportName } = entry;
  const exported = exports[exportName] ?? (exportName === 'default' && isClass(exports) ? exports : undefined);
  if (exported !== undefined) return exported;
  const names = Object.keys(exports).filter((name) => name !== '__esModule');
  const [near] = nearMatches(exportName, names);
  const action = near
    ? `Did you mean ${near}?`
    : `Put one of its exports after the "#": ${names.slice(0, 10).join(', ') || 'it has none'}.`;
  throw badEntry(entry, 'and the file has no such export.', action);
}

export function refuseSecondCopy(): void {
  for (const name of ['@vernal/boot', '@vernal/context', '@vernal/core']) {
    const folders = Array.from(copiesOf(name), (folder) => path.dirname(folder));
    if (folders.length > 1) throw installedTwice(name, folders);
  }
}

function construct(entry: ManifestEntry, Type: new (...args: unknown[]) => object, args: readonly unknown[]): object {
  try {
    return new Type(...args);
  } catch (cause) {
    const action = 'It is made before there are beans, so nothing can be injected into it.';
    throw badEntry(entry, `whose constructor threw: ${messageOf(cause)}`, action, cause);
  }
}
