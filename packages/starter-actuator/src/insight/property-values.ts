import { Environment, getConfigurationProperties, isSecret, MapPropertySource } from '@vernal/boot';
import type { ApplicationContext, BoundValue, PropertyProvider } from '@vernal/boot';
import { MASK } from '../endpoint/visibility';

/** A property as one source has it. */
export interface SourcedValue {
  readonly source: PropertyProvider;
  /** As it is written there. */
  readonly key: string;
  readonly value: string;
  readonly origin: string | undefined;
}

/** What all spellings of a name have in common. Different names may share it too. */
export function looseName(name: string): string {
  return name.toLowerCase().replace(/[-_.[\]]/g, '');
}

/** Reads the properties of a context for display. Values are masked unless they are shown, and secrets always. */
export class PropertyValues {
  readonly sources: readonly PropertyProvider[];
  readonly bound: readonly BoundValue[];
  readonly #entries = new Map<string, { source: PropertyProvider; key: string }[]>();
  readonly #secrets = new Set<string>();

  constructor(
    context: ApplicationContext,
    private readonly showsValues: boolean,
  ) {
    this.sources = [...context.getEnvironment().getPropertySources()];
    this.bound = getConfigurationProperties(context).flatMap(({ values }) => values);
    for (const source of this.sources) {
      for (const key of source.getPropertyNames()) {
        this.#entries.set(looseName(key), [...(this.#entries.get(looseName(key)) ?? []), { source, key }]);
        if (source.holdsSecrets || isSecret(key)) this.#secrets.add(looseName(key));
      }
    }
    for (const { name, secret } of this.bound) if (secret) this.#secrets.add(looseName(name));
    // In `password: ${DB_LOGIN}` the variable holds the secret, whatever it is called. The loop sees what it adds.
    for (const name of this.#secrets) for (const used of this.#placeholdersOf(name)) this.#secrets.add(used);
  }

  /** Each source's value for a name under any spelling, the strongest first. */
  valuesOf(name: string): SourcedValue[] {
    const entries = this.#entries.get(looseName(name)) ?? [];
    return entries
      .filter(({ source, key }) => key === name || alone(source, key).containsProperty(name))
      .map(({ source, key }) => this.read(source, key));
  }

  read(source: PropertyProvider, key: string): SourcedValue {
    const origin = source.getOrigin?.(key)?.description ?? (source.holdsVariables ? `variable ${key}` : undefined);
    return { source, key, origin, value: this.showsValues ? this.#textOf(source, key) : MASK };
  }

  /** The same sources, in which each secret at `prefix` or below it is masked. */
  maskedBelow(prefix: string): Environment {
    const masked = (source: PropertyProvider): PropertyProvider => ({
      name: source.name,
      holdsVariables: source.holdsVariables,
      getPropertyNames: () => source.getPropertyNames(),
      getProperty: (key) => {
        const isListed = looseName(key).startsWith(prefix) && source.getPropertyNames().includes(key);
        return isListed && this.#textOf(source, key) === MASK ? MASK : source.getProperty(key);
      },
    });
    return new Environment(this.sources.map(masked));
  }

  /** The value of a field of a properties bean. */
  show({ name, value, secret }: BoundValue): unknown {
    return this.showsValues && !secret && !this.#isSecret(looseName(name)) ? value : MASK;
  }

  #textOf(source: PropertyProvider, key: string): string {
    const written = textIn(source, key);
    if (this.#isSecret(looseName(key)) || isSecret(key, written)) return MASK;
    if (!written.includes('${')) return written;
    // Put first, a value that is overridden is resolved and judged as if it had won.
    const environment = new Environment([...alone(source, key).getPropertySources(), ...this.sources]);
    try {
      return environment.isSecretProperty(key) ? MASK : environment.resolvePlaceholders(written);
    } catch {
      // Placeholders that form a cycle have no value, and nothing may have asked for one.
      return written;
    }
  }

  /** Also when a secret is among what its placeholders lead to. */
  #isSecret(name: string): boolean {
    const reached = new Set([name]);
    for (const each of reached) for (const used of this.#placeholdersOf(each)) reached.add(used);
    return [...reached].some((each) => this.#secrets.has(each));
  }

  #placeholdersOf(name: string): string[] {
    const texts = (this.#entries.get(name) ?? []).map(({ source, key }) => textIn(source, key));
    return texts.flatMap((text) => Array.from(text.matchAll(/\$\{([^:${}]+)/g), ([, used]) => looseName(used!)));
  }
}

/** A config tree may hold a key store, which is no text. */
function textIn(source: PropertyProvider, key: string): string {
  try {
    return source.getProperty(key) ?? '';
  } catch {
    return '';
  }
}

function alone(source: PropertyProvider, key: string): Environment {
  return new Environment([new MapPropertySource('one property', { [key]: textIn(source, key) }, source)]);
}
