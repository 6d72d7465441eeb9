import { Environment, VernalError, type Place, type PropertyProvider } from '@vernal/context';
import { FoundProperty } from '@vernal/context/internal';
import { CLOUD_PLATFORMS, type CloudPlatform } from './cloud-platform';
import type { ConfigDocument } from './config-document';
import type { ConfigImporter } from './locations/config-importer';
import { describeLocation, parseLocation, whereNamed, type ConfigLocation } from './locations/config-location';
import { LoadingReader, readSetting } from './settings';

const IMPORT_DEPTH_LIMIT = 50;
const DOCUMENT_LIMIT = 2000;

/** What decides whether a conditional document applies. While a part is unknown, a document that asks for it is off. */
interface Activation {
  readonly platform?: CloudPlatform;
  readonly profiles?: readonly string[];
}

type Condition = (activation: Activation) => boolean;

/** The documents of an application, which grow in number as more becomes known about platform and profiles. */
export class ImportTree {
  #activation: Activation = {};
  readonly #conditions = new Map<PropertyProvider, Condition>();
  readonly #imported = new Set<PropertyProvider>();

  constructor(
    private readonly roots: readonly ConfigDocument[],
    private readonly importer: ConfigImporter,
    private readonly parseProfiles: (text: string, place?: Place) => (accepts: (profile: string) => boolean) => boolean,
  ) {}

  /** The strongest first. */
  documents(): ConfigDocument[] {
    return this.roots.flatMap((root) => [...root]);
  }

  sources(): PropertyProvider[] {
    return this.documents().flatMap(({ source }) => source ?? []);
  }

  activeSources(): PropertyProvider[] {
    return this.sources().filter((source) => this.isActive(source));
  }

  isActive(source: PropertyProvider): boolean {
    if (!this.#imported.has(source)) return true;
    if (!this.#conditions.has(source)) {
      // Two conditions may refer to each other's documents.
      this.#conditions.set(source, () => false);
      this.#conditions.set(source, this.#conditionOf(source));
    }
    return this.#conditions.get(source)!(this.#activation);
  }

  /** Resolves placeholders for the settings of `own`, a document that may always read itself. */
  reader(own?: PropertyProvider, lenient = false): LoadingReader {
    const sources = { [Symbol.iterator]: () => this.sources().values() };
    return new LoadingReader(sources, (source) => source === own || this.isActive(source), lenient);
  }

  /** Follows the imports of every document that applies under the activation. */
  async expand(activation: Activation): Promise<void> {
    this.#activation = activation;
    for (const root of this.roots) await this.#expand(root, 0);
  }

  async #expand(document: ConfigDocument, depth: number): Promise<void> {
    for (const child of document.children()) await this.#expand(child, depth + 1);
    const { profiles } = this.#activation;
    const imports = (document.imports ??= this.#importsOf(document));
    if (document.source && !this.isActive(document.source)) return;
    if (imports.length === 0 || (profiles ? document.late : document.early)) return;
    if (depth >= IMPORT_DEPTH_LIMIT) throw importsTooDeep(imports[0]!);
    for (const location of imports) this.#requireResolved(location, document);

    const children = await this.importer.import(imports, profiles, () => new Environment(this.activeSources()));
    for (const { source } of children) this.#imported.add(source!);
    if (this.#imported.size > DOCUMENT_LIMIT) throw tooManyDocuments(children[0]!.resource!.id);
    if (profiles) document.setLate(children);
    else document.early = children;
    for (const child of children) await this.#expand(child, depth + 1);
  }

  /** Placeholders without a value are let through here: the import may be optional, or its document may stay off. */
  #importsOf({ source, resource }: ConfigDocument): ConfigLocation[] {
    const setting = resource && readSetting([source!], 'spring.config.import', [String], this.reader(source, true));
    return setting?.value.filter(Boolean).map((text) => parseLocation(text, setting.property, resource!.folder)) ?? [];
  }

  #requireResolved({ text, optional, property }: ConfigLocation, { source }: ConfigDocument): void {
    if (optional || !property || !text.includes('${')) return;
    this.reader(source).resolve(new FoundProperty(property.source, property.key, text));
  }

  #conditionOf(source: PropertyProvider): Condition {
    const reader = this.reader(source);
    const onPlatform = readSetting([source], 'spring.config.activate.on-cloud-platform', CLOUD_PLATFORMS, reader);
    const onProfile = readSetting([source], 'spring.config.activate.on-profile', [String], reader);
    const tests = onProfile?.value.map((text) => this.parseProfiles(text, onProfile.property.origin.place)) ?? [];
    return ({ platform, profiles }) =>
      (!onPlatform || onPlatform.value === platform) &&
      (tests.length === 0 || (!!profiles && tests.some((test) => test((profile) => profiles.includes(profile)))));
  }
}

function importsTooDeep(location: ConfigLocation): VernalError {
  return new VernalError({
    code: 'CONFIG_IMPORTS_TOO_DEEP',
    description: `Config files import each other more than ${IMPORT_DEPTH_LIMIT} levels deep.`,
    ...whereNamed(location),
    action: 'List the files in one spring.config.import instead of chaining them.',
  });
}

function tooManyDocuments(location: string): VernalError {
  return new VernalError({
    code: 'CONFIG_DOCUMENT_LIMIT',
    description: `With ${describeLocation(location)}, the configuration has more than ${DOCUMENT_LIMIT} documents.`,
    action: 'Join the documents that apply under the same condition.',
  });
}
