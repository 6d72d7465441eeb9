import { VernalError, type Environment, type PropertyProvider } from '@vernal/context';
import { PropertyReader, stateOf, type FoundProperty } from '@vernal/context/internal';
import { errorAt, locate } from '../binding/binding-errors';
import { NameScope } from '../binding/name-scope';
import { BUILD_TOKEN_ADVICE, holdsBuildToken } from './build-tokens';
import type { Warn } from './formats/advice';
import type { ImportTree } from './import-tree';
import { inactiveProperty, readSetting } from './settings';

const ACTIVE = 'spring.profiles.active';
const DEFAULT = 'spring.profiles.default';
const INCLUDE = 'spring.profiles.include';
const GROUP = 'spring.profiles.group';
const VALIDATE = 'spring.profiles.validate';

export const PROFILE_SETTINGS = [ACTIVE, DEFAULT, INCLUDE, GROUP, VALIDATE];

interface Profiles {
  readonly active: string[];
  readonly defaults: string[];
}

/** Works out the profiles from the documents that do not depend on them. Later profiles are the stronger. */
export function deduceProfiles(tree: ImportTree, environment: Environment, additional: readonly string[]): Profiles {
  for (const source of tree.sources()) {
    refuseRetiredKey(source);
    const property = tree.isActive(source) ? undefined : firstOf(source, [ACTIVE, DEFAULT, INCLUDE, GROUP]);
    if (property) throw inactiveProperty(property);
  }
  const sources = tree.activeSources();
  const reader = tree.reader();
  const validates = readSetting(sources, VALIDATE, Boolean, reader)?.value ?? true;
  const checked = (names: readonly string[], property?: FoundProperty): string[] =>
    names.map((name) => (validates ? validName(name.trim(), property, reader) : name.trim()));
  const list = (name: string, from = sources): string[] | undefined => {
    const setting = readSetting(from, name, [String], reader);
    return setting && checked(setting.value, setting.property);
  };

  const { value: groups = {}, property } = readSetting(sources, GROUP, { mapOf: [String] }, reader) ?? {};
  const members = new Map(Object.entries(groups).map(([group, names]) => [group, checked(names, property)]));
  const { activeProfiles = [], defaultProfiles, mentionProfile } = stateOf(environment);
  for (const group of members.keys()) mentionProfile(group);
  const active = [
    ...checked(additional),
    ...sources.flatMap((source) => list(INCLUDE, [source]) ?? []),
    ...activeProfiles,
    ...(list(ACTIVE) ?? []),
  ];
  return {
    active: withGroups(active, members),
    defaults: withGroups(defaultProfiles ?? list(DEFAULT) ?? ['default'], members),
  };
}

/** Refuses, or warns of, profile settings in a document that was loaded when the profiles were already fixed. */
export function checkLateDocument(source: PropertyProvider, isProfileFile: boolean, warn: Warn): void {
  refuseRetiredKey(source);
  const forbidden = isProfileFile ? firstOf(source, [ACTIVE, DEFAULT, INCLUDE]) : undefined;
  if (forbidden) {
    throw errorAt(forbidden, {
      code: 'CONFIG_PROPERTY_MISPLACED',
      description: `${forbidden.key} is invalid in a profile-specific file, which is read after the profiles are chosen.`,
      action: 'Move it to application.yml. To let one profile bring in others, use spring.profiles.group there.',
    });
  }
  const idle = firstOf(source, [ACTIVE, DEFAULT, INCLUDE, GROUP]);
  if (idle) warn(`${idle.key} has no effect in ${source.name}, which is read after the profiles are chosen.`);
}

export function firstOf(source: PropertyProvider, names: readonly string[]): FoundProperty | undefined {
  return names.map((name) => NameScope.at([source], name).anyProperty()).find(Boolean);
}

function refuseRetiredKey(source: PropertyProvider): void {
  const reader = new PropertyReader([source]);
  const property = reader.find('spring.profiles') ?? reader.find('spring.profiles[0]');
  if (!property) return;
  throw errorAt(property, {
    code: 'CONFIG_PROPERTY_RETIRED',
    description: 'The property spring.profiles is no longer supported.',
    action: `Replace it with spring.config.activate.on-profile to make a document conditional, or with ${ACTIVE} to choose profiles.`,
  });
}

/** Each group is followed by its members. A profile keeps its first position, so groups may refer to each other. */
function withGroups(profiles: readonly string[], groups: ReadonlyMap<string, readonly string[]>): string[] {
  const expanded = new Set<string>();
  const pending = profiles.toReversed();
  for (let profile = pending.pop(); profile !== undefined; profile = pending.pop()) {
    if (expanded.has(profile)) continue;
    expanded.add(profile);
    for (const member of groups.get(profile)?.toReversed() ?? []) pending.push(member);
  }
  return [...expanded];
}

function validName(name: string, property: FoundProperty | undefined, reader: PropertyReader): string {
  const plain = /^[ -~]*$/.test(name) ? name : name.replace(/[\p{L}\p{M}\p{Nd}]/gu, 'a');
  if (/^[a-z\d]([\w.+@-]*[a-z\d])?$/i.test(plain)) return name;
  const where = locate(property);
  const details = property?.value.includes('${') ? reader.resolve(property).describe() : where.details;
  const invalid = (description: string, action = 'Correct the name, or set spring.profiles.validate=false.') =>
    new VernalError({ code: 'PROFILE_INVALID', description, details, place: where.place, action });
  if (holdsBuildToken(name)) throw invalid(`The profile "${name}" is a Maven token.`, BUILD_TOKEN_ADVICE);
  if (!name) throw invalid('Invalid empty profile: the list has an item without a name.');
  throw invalid(
    `The profile "${name}" must start and end with a letter or digit, and have only those and - _ . + @ between.`,
  );
}
