import { VernalError, type Environment } from '@vernal/context';
import { ConfigDocument } from '../config-document';
import { describeLocation, parseLocation, whereNamed } from './config-location';
import type { ConfigDataLocationResolver, ConfigLocation, ConfigResource, ImportSetup } from './config-location';
import { CONFIG_TREE, configTrees } from './config-tree';
import { FileLocations, namesFolder } from './file-locations';
import { VARIABLE, variableFiles } from './variable-location';

/** Loads what locations stand for, each resource once. */
export class ConfigImporter {
  /** Whether each resource that was tried exists. */
  readonly #tried = new Map<string, boolean>();
  readonly files: FileLocations;

  constructor(private readonly setup: ImportSetup) {
    this.files = new FileLocations(setup);
  }

  hasLoaded(id: string): boolean {
    return this.#tried.get(id) === true;
  }

  /**
   * The documents that are new, the strongest first: a later location beats an earlier one, and a profile's variant
   * beats the plain file. `profiles` is missing while they are not known. `known` gives the properties so far.
   */
  async import(
    locations: readonly ConfigLocation[],
    profiles: readonly string[] | undefined,
    known: () => Environment,
  ): Promise<ConfigDocument[]> {
    const documents: ConfigDocument[] = [];
    const exists = (candidates: readonly ConfigResource[]): boolean => candidates.some(({ id }) => this.hasLoaded(id));
    for (const location of locations.toReversed()) {
      const group = this.#membersOf(location);
      const resolveAll = (profile?: string) => group.map((member) => this.#resolve(member, profile, known));
      const plain = resolveAll();
      const variants = (profiles ?? []).flatMap((profile) => resolveAll(profile).flat());
      const resources = [...plain.flat(), ...variants];
      for (const resource of resources.toReversed()) {
        if (this.#tried.has(resource.id)) continue;
        const sources = await resource.load();
        this.#tried.set(resource.id, sources !== undefined);
        for (const source of sources?.toReversed() ?? []) documents.push(new ConfigDocument(source, resource));
      }

      if (location.optional || this.setup.ignoresMissing) continue;
      for (const [index, member] of group.entries()) {
        if (member.optional || exists(plain[index]!)) continue;
        // A folder may turn out to hold only a profile's file.
        const mayBeEmpty = this.#isFile(member) && namesFolder(member);
        if (mayBeEmpty && (!profiles || exists(resources) || this.files.isExistingFolder(member))) continue;
        throw this.#notFound(member);
      }
    }
    return documents;
  }

  /** Locations that semicolons join are one group, in which the order of profiles outranks that of locations. */
  #membersOf(location: ConfigLocation): ConfigLocation[] {
    if (!this.#isFile(location)) return [location];
    const members = location.text.split(';').map((text) => parseLocation(text, location.property, location.base));
    return members
      .filter(({ text }) => text)
      .map((member, index) => (index === 0 ? { ...member, optional: location.optional } : member));
  }

  #resolverOf({ text }: ConfigLocation): ConfigDataLocationResolver | undefined {
    return this.setup.resolvers.find(({ prefix }) => text.startsWith(prefix));
  }

  #isFile(location: ConfigLocation): boolean {
    return !this.#resolverOf(location) && !location.text.startsWith(CONFIG_TREE) && !location.text.startsWith(VARIABLE);
  }

  #resolve(location: ConfigLocation, profile: string | undefined, known: () => Environment): ConfigResource[] {
    if (this.#isFile(location)) return this.files.resolve(location, profile);
    const { text, optional } = location;
    const resolver = this.#resolverOf(location);
    if (resolver) {
      const rest = text.slice(resolver.prefix.length);
      if (profile === undefined)
        return [{ id: text, load: () => resolver.resolve(rest, { environment: known(), optional }) }];
      const load = () => resolver.resolveProfileSpecific?.(rest, profile, { environment: known(), optional });
      return [{ id: `${text} (${profile})`, profile, load }];
    }
    if (profile !== undefined) return [];
    return text.startsWith(VARIABLE) ? variableFiles(location, this.setup) : configTrees(location, this.setup);
  }

  #notFound(location: ConfigLocation): VernalError {
    const { details = [], place } = whereNamed(location);
    const text = describeLocation(location.text);
    return new VernalError({
      code: 'CONFIG_LOCATION_MISSING',
      description: `The config location ${text} does not exist.`,
      details: [...details, ['Looked at', this.#isFile(location) ? this.files.pathOf(location) : undefined]],
      place,
      action: `Correct the location, or write optional:${text} if it may be absent.`,
    });
  }
}
