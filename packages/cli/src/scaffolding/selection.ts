import { nearMatches, VernalError } from '@vernal/core';
import { findStarter, packageOf, starterList, starterMeant, STARTERS, type Starter } from './starters';
import { catalogue, withNeeded } from './vendor';

/** Some starters, with all that they need. */
export interface Selection {
  /** In the order of the table, with those that come along. */
  readonly starters: readonly Starter[];
  readonly packages: readonly string[];
  readonly libraries: Readonly<Record<string, string>>;
  readonly idleScripts: readonly string[];
}

export function startersNamed(names: readonly string[]): Starter[] {
  return names.map((name) => {
    const starter = findStarter(name);
    if (starter) return starter;
    const [meant] = [
      starterMeant(name) ??
        nearMatches(
          name,
          STARTERS.map((each) => each.name),
        ),
    ].flat();
    throw new VernalError({
      code: 'STARTER_UNKNOWN',
      description: `Vernal has no starter named "${name}". Nothing was changed.`,
      details: [['Starters', meant ? undefined : starterList()]],
      action: meant
        ? `Did you mean \`vernal add ${meant}\`? \`vernal add --help\` lists them all.`
        : "Choose among these. Anyone else's starter is installed like any other package.",
    });
  });
}

export function select(chosen: readonly Starter[]): Selection {
  const packages = withNeeded(['@vernal/boot', ...chosen.map(packageOf)]);
  const starters = STARTERS.filter(
    (starter) => chosen.includes(starter) || (!starter.package && packages.includes(packageOf(starter))),
  );
  const shelved = catalogue();
  const libraries = starters.flatMap((starter) => {
    const { peers, ranges } = shelved[packageOf(starter)]!;
    const wanted = Object.keys({ ...peers, ...starter.libraries });
    // Of the majors that a starter takes, the newest.
    return wanted.map((name) => [name, (ranges[name] ?? starter.libraries![name]!).replace(/.*\|\| */, '')] as const);
  });
  const idleScripts = starters.flatMap((starter) => starter.idleScripts ?? []);
  return { starters, packages, libraries: Object.fromEntries(libraries), idleScripts };
}
