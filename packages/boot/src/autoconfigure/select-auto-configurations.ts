import { DeferredImportSelector, VernalError } from '@vernal/context';
import type { AbstractClass, ApplicationContext, ConditionContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { isClass } from '@vernal/core/internal';
import { installedPackages, type Installation } from '../manifests/installation';
import { badEntry, type ManifestEntry } from '../manifests/manifest';
import { installationOf, loadExport, refuseSecondCopy, SpringFactories } from '../manifests/spring-factories';
import { AutoConfiguration, type AutoConfigurationRef } from './auto-configuration';
import { Exclusions } from './exclusions';
import { nodeOf, simpleName, sortAutoConfigurations } from './sort-auto-configurations';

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

/** What all the decorators of a context exclude. The first selector to be asked chooses for them all. */
const excludedIn = new WeakMap<ApplicationContext, { refs: AutoConfigurationRef[]; chosen?: AbstractClass[] }>();

/** Chooses the auto-configurations: every manifest's, less the excluded and the filtered, sorted. */
export class AutoConfigurationSelector extends DeferredImportSelector {
  #context!: ApplicationContext;

  constructor(private readonly exclude: readonly AutoConfigurationRef[]) {
    super();
  }

  /** Every deferred selector is given this before any of them is asked. */
  setApplicationContext(context: ApplicationContext): void {
    this.#context = context;
    const known = excludedIn.get(context);
    if (known && this.exclude.length === 0) return;
    excludedIn.set(context, { refs: [...(known?.refs ?? []), ...this.exclude] });
  }

  async selectImports(): Promise<AbstractClass[]> {
    const shared = excludedIn.get(this.#context)!;
    return (shared.chosen ??= await this.#choose(shared.refs));
  }

  async #choose(refs: readonly AutoConfigurationRef[]): Promise<AbstractClass[]> {
    const parts = partsOf(this.#context);
    const { environment, beanFactory, resourceLoader, conditions } = parts;
    refuseSecondCopy();
    if (!environment.getProperty('spring.boot.enableautoconfiguration', Boolean, true)) return [];

    const factories =
      beanFactory.getBeanProvider(SpringFactories).getIfAvailable() ??
      new SpringFactories(installedPackages(resourceLoader));
    const installation = installationOf(factories);
    const listed = installation.entries.filter(({ key }) => key === 'EnableAutoConfiguration');
    const exclusions = new Exclusions(refs, environment);
    const leaveOut = (entry: ManifestEntry, condition: string, message: string): void =>
      conditions.noteUnloaded(entry.exportName, entry.place, condition, message);
    const isExcluded = (entry: ManifestEntry, type?: AbstractClass): boolean => {
      const isCovered = exclusions.covers(entry, type);
      if (isCovered) leaveOut(entry, 'exclude', 'the application excludes it');
      return isCovered;
    };

    let entries = listed.filter((entry) => !isExcluded(entry));
    const filters = await factories.load<AutoConfigurationImportFilter>('AutoConfigurationImportFilter', ['match']);
    for (const filter of filters) {
      const candidates = entries.map(({ exportName: name, packageName }) => ({ name, packageName }));
      const answers = filter.match(candidates, conditions.context);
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
    exclusions.reportUnmatched(listed, (message) => parts.warn(message));
    if (exclusions.matched.size > 0)
      this.#context.addStartupCheck(() => warnOfImported(this.#context, exclusions.matched));
    return sortAutoConfigurations([...classes], await absentNeighbours(classes, listed, installation));
  }
}

/** An exclusion only takes a class off the manifests' list. */
function warnOfImported(context: ApplicationContext, excluded: ReadonlySet<string>): [] {
  for (const name of context.getBeanNamesForAnnotation(AutoConfiguration)) {
    const { beanClass, place } = context.getBeanFactory().getMergedBeanDefinition(name);
    if (!beanClass || !excluded.has(beanClass.name)) continue;
    const message = `${beanClass.name} is excluded, and is read all the same, because another class imports it.`;
    partsOf(context).warn(message, place);
  }
  return [];
}

/** Those that are left out, and that others are ordered by. One that is given by name is loaded for this, if it can be. */
async function absentNeighbours(
  present: ReadonlySet<AbstractClass>,
  listed: readonly ManifestEntry[],
  installation: Installation,
): Promise<AbstractClass[]> {
  const reached = new Set(present);
  for (const type of reached) {
    const { before, after } = nodeOf(type);
    for (const ref of [...before, ...after]) {
      const entry = typeof ref === 'string' && listed.find(({ exportName }) => exportName === simpleName(ref));
      const neighbour = entry ? await loadClass(installation, entry).catch(() => undefined) : ref;
      if (isClass(neighbour)) reached.add(neighbour);
    }
  }
  return [...reached].filter((type) => !present.has(type));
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
