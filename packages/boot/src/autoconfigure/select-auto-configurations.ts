import { DeferredImportSelector, VernalError } from '@vernal/context';
import type { AbstractClass, ApplicationContext, ConditionContext, Environment } from '@vernal/context';
import { conditionContext, partsOf } from '@vernal/context/internal';
import { isClass, nearMatches } from '@vernal/core/internal';
import { installedPackages, type Installation } from '../manifests/installation';
import { badEntry, type ManifestEntry } from '../manifests/manifest';
import { installationOf, loadExport, refuseSecondCopy, SpringFactories } from '../manifests/spring-factories';
import type { AutoConfigurationRef } from './auto-configuration';
import { resolveRef, sortAutoConfigurations } from './sort-auto-configurations';

/** An auto-configuration that a manifest lists, before its file is loaded. */
export interface AutoConfigurationCandidate {
  readonly name: string;
  readonly packageName: string;
}

/** Turns candidates down before they are loaded. A starter lists one under `AutoConfigurationImportFilter`. */
export interface AutoConfigurationImportFilter {
  /** One answer for each candidate. `false` turns it down. */
  match(candidates: readonly AutoConfigurationCandidate[], context: ConditionContext): readonly boolean[];
}

const EXCLUDE = 'spring.autoconfigure.exclude';

/** Chooses the auto-configurations: every manifest's, less the excluded and the filtered, sorted. */
export class AutoConfigurationSelector extends DeferredImportSelector {
  #context!: ApplicationContext;

  constructor(private readonly exclude: readonly AutoConfigurationRef[]) {
    super();
  }

  setApplicationContext(context: ApplicationContext): void {
    this.#context = context;
  }

  async selectImports(): Promise<AbstractClass[]> {
    const { environment, beanFactory, resourceLoader, conditions } = partsOf(this.#context);
    refuseSecondCopy();
    if (!environment.getProperty('spring.boot.enableautoconfiguration', Boolean, true)) return [];

    const factories =
      beanFactory.getBeanProvider(SpringFactories).getIfAvailable() ??
      new SpringFactories(installedPackages(resourceLoader));
    const installation = installationOf(factories);
    const listed = installation.entries.filter(({ key }) => key === 'EnableAutoConfiguration');
    const excluded = [...this.exclude.map(resolveRef), ...environment.getProperty(EXCLUDE, Array, [])];
    const unmatched = new Set(excluded);
    const leaveOut = (entry: ManifestEntry, condition: string, message: string): void =>
      conditions.noteUnloaded(entry.exportName, entry.place, condition, message);
    const isExcluded = (entry: ManifestEntry, type?: AbstractClass): boolean => {
      const names = [type, type?.name, entry.exportName, `${entry.packageName}#${entry.exportName}`];
      const matches = excluded.filter((ref) => ref !== undefined && names.includes(ref));
      for (const ref of matches) unmatched.delete(ref);
      if (matches.length > 0) leaveOut(entry, 'exclude', 'the application excludes it');
      return matches.length > 0;
    };

    let entries = listed.filter((entry) => !isExcluded(entry));
    for (const filter of await factories.load<AutoConfigurationImportFilter>('AutoConfigurationImportFilter', [
      'match',
    ])) {
      const candidates = entries.map(({ exportName: name, packageName }) => ({ name, packageName }));
      const answers = filter.match(candidates, conditionContext(environment, beanFactory, resourceLoader));
      if (!Array.isArray(answers)) throw badAnswer(filter);
      for (const [i, entry] of entries.entries())
        if (answers[i] === false) leaveOut(entry, filter.constructor.name, 'the filter turned it down');
      entries = entries.filter((_entry, i) => answers[i] !== false);
    }
    const classes = new Set<AbstractClass>();
    for (const entry of entries) {
      const type = await loadClass(installation, entry);
      if (!isExcluded(entry, type)) classes.add(type);
    }
    refuseUnknown([...unmatched], listed, environment);
    return sortAutoConfigurations([...classes]);
  }
}

async function loadClass(installation: Installation, entry: ManifestEntry): Promise<AbstractClass> {
  const type = await loadExport(installation, entry);
  if (isClass(type)) return type;
  throw badEntry(entry, 'which is not a class.', 'List a class that has @AutoConfiguration().');
}

function badAnswer(filter: AutoConfigurationImportFilter): VernalError {
  return new VernalError({
    code: 'IMPORT_FAILED',
    description: `${filter.constructor.name}.match() did not return a list.`,
    action: 'Return one boolean for each candidate. It cannot be asynchronous.',
  });
}

function refuseUnknown(
  unmatched: readonly (AbstractClass | string)[],
  listed: readonly ManifestEntry[],
  environment: Environment,
): void {
  const known = listed.map(({ exportName }) => exportName);
  // A class whose candidate was already left out by name has not been loaded, and so has not been matched.
  const unknown = unmatched
    .map((ref) => (typeof ref === 'string' ? ref : String(ref?.name)))
    .filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  const near = unknown.flatMap((name) => nearMatches(name.split(/[.#]/).at(-1)!, known));
  throw new VernalError({
    code: 'AUTO_CONFIGURATION_UNKNOWN',
    description: `${unknown.join(', ')} cannot be excluded: no manifest lists such an auto-configuration.`,
    details: [
      ['Set in', (environment.getOrigin(EXCLUDE) ?? environment.getOrigin(`${EXCLUDE}[0]`))?.description],
      ['Known', known.toSorted().join('\n')],
    ],
    action:
      near.length > 0 ? `Did you mean ${near.join(', ')}?` : 'Remove the exclusion, or use one of the known names.',
  });
}
