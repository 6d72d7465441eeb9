import { AnnotationMetadata } from '@vernal/boot';
import type {
  AbstractClass,
  AnnotationType,
  ApplicationContext,
  ApplicationListener,
  AutoConfigurationImportFilter,
  Class,
  Token,
  VernalError,
} from '@vernal/boot';
import { ENTRY_MARK, loadExport, type Installation, type Launch } from '@vernal/boot/internal';
import { FileScanner } from '@vernal/context/internal';
import { tokensOf } from '@vernal/core/internal';
import { adviseOnMissingBeans, type Missing } from '../start/missing-bean-advice';
import { StartupFailure } from '../start/startup-failure';
import { applyReplacements, unmatched, type BeanReplacement } from './replace-bean';
import { startApplication, type Slice, type SpringBootTestOptions } from './spring-boot-test';
import type { TestApplication } from './test-application';

/** What makes a component part of the slice: a decorator on it, or a type that it has. */
type Mark = AnnotationType | Token;

/** What a slice keeps. The keys are those of the starters' manifests. */
export interface Layer {
  /** They list auto-configurations. */
  readonly configurationKeys: readonly string[];
  /** A package that has one keeps all its auto-configurations. */
  readonly packageKeys: readonly string[];
  /** They list further marks. */
  readonly componentKeys: readonly string[];
  readonly marks: readonly Mark[];
  /** A component that has one of these is kept too. */
  readonly methods?: readonly string[];
  leavesOut?(type: Class): boolean;
  /** Throws if a starter is missing. */
  check?(isListed: (key: string) => boolean): void;
  /** Says in the report of a missing bean what the slice leaves out. */
  readonly hint: string;
}

/** Starts one layer of an application. A bean that it leaves out is supplied with `replaceBean`. */
export async function startSlice(
  main: AbstractClass,
  options: SpringBootTestOptions,
  layer: Layer,
  listeners: readonly ApplicationListener[] = [],
): Promise<TestApplication> {
  const slice = new LayerSlice(layer);
  const application = await startApplication(main, options, slice, listeners);
  const idle = slice.unmatchedIn(application.context);
  if (!idle) return application;
  await application.close();
  throw new StartupFailure(undefined, idle, application.log);
}

function waysToSupply({ className, isComponent }: Missing): string[] {
  const standIn = className
    ? `Give a stand-in, as in { beans: [replaceBean(${className}, { … })] }.`
    : 'Give a stand-in under `beans`.';
  if (isComponent) return [standIn, `Or take the real one, with { imports: [${className}] }.`];
  return [
    standIn,
    'Or list the class that provides it under `imports`.',
    'If the whole application lacks it too, `vernal check` says why.',
  ];
}

class LayerSlice implements Slice {
  readonly #leftOut: Class[] = [];
  #added = new Map<string, BeanReplacement>();
  #installation!: Installation;

  constructor(private readonly layer: Layer) {}

  narrow(launch: Launch): Launch {
    return {
      ...launch,
      installation: (_resourceLoader, installed) => (this.#installation = withSliceFilter(installed(), this.layer)),
      scanner: this.#scanner(new FileScanner({ entryMark: ENTRY_MARK })),
    };
  }

  replace(context: ApplicationContext, replacements: readonly BeanReplacement[]): void {
    adviseOnMissingBeans(context, this.layer.hint, waysToSupply);
    this.#added = applyReplacements(context, replacements, true);
  }

  /** A stand-in must stand for a class that was left out, or for something that a bean of the slice was given. */
  unmatchedIn(context: ApplicationContext): VernalError | undefined {
    const factory = context.getBeanFactory();
    const known = new Set<unknown>(this.#leftOut.flatMap(tokensOf));
    const idle = [...this.#added].find(
      ([name, { target }]) =>
        !known.has(target) && !(factory.containsLocalBean(name) && factory.getDependentBeans(name).length > 0),
    );
    return idle && unmatched(context, idle[1]);
  }

  #scanner(files: FileScanner): Launch['scanner'] {
    return {
      scan: async (request, monitor) => {
        const marks = [...this.layer.marks];
        for (const entry of listedUnder(this.layer.componentKeys, this.#installation))
          marks.push((await loadExport(this.#installation, entry)) as Mark);
        const found = await files.scan(request, monitor);
        this.#leftOut.push(...found);
        const belongs = (type: Class): boolean =>
          marks.some((mark) => bears(type, mark)) || (this.layer.methods ?? []).some((name) => name in type.prototype);
        return found.filter((type) => belongs(type) && !this.layer.leavesOut?.(type));
      },
    };
  }
}

function bears(type: Class, mark: Mark): boolean {
  return 'decoratorName' in mark ? new AnnotationMetadata(type).hasAnnotation(mark) : tokensOf(type).includes(mark);
}

function listedUnder(keys: readonly string[], { entries }: Installation): Installation['entries'] {
  return entries.filter((entry) => keys.includes(entry.key));
}

/** Turns down the other auto-configurations before they are loaded. They stay listed, so an exclusion may name them. */
function withSliceFilter(installation: Installation, layer: Layer): Installation {
  layer.check?.((key) => listedUnder([key], installation).length > 0);
  const stacks = listedUnder(layer.packageKeys, installation).map(({ packageName }) => packageName);
  const listed = listedUnder(layer.configurationKeys, installation).map(({ exportName }) => exportName);
  class SliceFilter implements AutoConfigurationImportFilter {
    match: AutoConfigurationImportFilter['match'] = (candidates) =>
      candidates.map(({ name, packageName }) => stacks.includes(packageName) || listed.includes(name));
  }
  const filter: Installation['entries'][number] = {
    key: 'AutoConfigurationImportFilter',
    specifier: '',
    exportName: 'SliceFilter',
    packageName: '@vernal/test',
    packageFolder: '',
    place: { file: __filename },
  };
  return {
    ...installation,
    entries: [...installation.entries, filter],
    load: (entry) => (entry === filter ? { SliceFilter } : installation.load(entry)),
  };
}
