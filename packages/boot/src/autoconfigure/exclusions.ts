import { nearMatches, VernalError, type AbstractClass, type Environment } from '@vernal/context';
import type { ManifestEntry } from '../manifests/manifest';
import type { AutoConfigurationRef } from './auto-configuration';
import { resolveRef, simpleName } from './sort-auto-configurations';

const EXCLUDE = 'spring.autoconfigure.exclude';
const JAVA_CLASS = /^(?:[a-z_][\w$]*\.)+[A-Z][\w$]*$/;

/** The auto-configurations that decorators and the property leave out. */
export class Exclusions {
  /** The names of those that have been left out. */
  readonly matched = new Set<string>();
  readonly #refs: readonly (AbstractClass | string)[];
  readonly #unmatched: Set<AbstractClass | string>;

  constructor(
    written: readonly AutoConfigurationRef[],
    private readonly environment: Environment,
  ) {
    this.#refs = [...written.map(resolveRef), ...environment.getProperty(EXCLUDE, Array, [])];
    this.#unmatched = new Set(this.#refs);
  }

  /** A Java class stands for the auto-configuration that has its simple name. */
  covers({ exportName, packageName }: ManifestEntry, type?: AbstractClass): boolean {
    const names = [type, type?.name, exportName, `${packageName}#${exportName}`].filter((name) => name !== undefined);
    const matches = this.#refs.filter((ref) => names.includes(isJava(ref) ? simpleName(ref) : ref));
    for (const ref of matches) this.#unmatched.delete(ref);
    if (matches.length > 0) this.matched.add(type?.name ?? exportName);
    return matches.length > 0;
  }

  /** Once every candidate has been asked about: warns of Java classes that matched nothing, and refuses the rest. */
  reportUnmatched(listed: readonly ManifestEntry[], warn: (message: string) => void): void {
    const known = listed.map(({ exportName }) => exportName);
    // A class whose candidate was already left out by name has not been loaded, and so has not been matched.
    const names = [...this.#unmatched]
      .map((ref) => (typeof ref === 'string' ? ref : String(ref?.name)))
      .filter((name) => !known.includes(name));
    if (names.length === 0) return;
    const origin = (this.environment.getOrigin(EXCLUDE) ?? this.environment.getOrigin(`${EXCLUDE}[0]`))?.description;
    const [java, unknown] = [names.filter(isJava), names.filter((name) => !isJava(name))];
    const where = origin ? ` (${origin})` : '';
    if (java.length > 0)
      warn(`Excluding ${java.join(', ')} does nothing: no starter has such an auto-configuration.${where}`);
    if (unknown.length === 0) return;
    const near = unknown.flatMap((name) => nearMatches(simpleName(name), known));
    throw new VernalError({
      code: 'AUTO_CONFIGURATION_UNKNOWN',
      description: `${unknown.join(', ')} cannot be excluded: no manifest lists such an auto-configuration.`,
      details: [
        ['Set in', origin],
        ['Known', known.toSorted().join('\n')],
      ],
      action:
        near.length > 0 ? `Did you mean ${near.join(', ')}?` : 'Remove the exclusion, or use one of the known names.',
    });
  }
}

function isJava(ref: unknown): ref is `${string}.${string}` {
  return typeof ref === 'string' && JAVA_CLASS.test(ref);
}
