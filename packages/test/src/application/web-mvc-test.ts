import { AnnotationMetadata, VernalError } from '@vernal/boot';
import type {
  AbstractClass,
  AnnotationType,
  ApplicationContext,
  AutoConfigurationImportFilter,
  Class,
  Token,
} from '@vernal/boot';
import { ENTRY_MARK, loadExport, type Installation, type Launch } from '@vernal/boot/internal';
import { FileScanner } from '@vernal/context/internal';
import { tokensOf } from '@vernal/core/internal';
import { StartupFailure } from '../start/startup-failure';
import { applyReplacements, unmatched, type BeanReplacement } from './replace-bean';
import { withSliceAdvice } from './slice-report';
import { startApplication, type Slice, type SpringBootTestOptions } from './spring-boot-test';
import type { TestApplication } from './test-application';

/** How a test wants its web slice started. */
export interface WebMvcTestOptions extends SpringBootTestOptions {
  readonly controllers: readonly AbstractClass[];
}

/** What makes a component part of the slice: a decorator on it, or a type that it has. */
type Mark = AnnotationType | Token;

const HINT = 'A web slice leaves out services and most starters.';

/**
 * Starts the web layer alone: the controllers named, and what the starters' manifests count as part of that layer,
 * such as controller advice. A bean that the slice leaves out is supplied with `replaceBean`.
 */
export async function webMvcTest(main: AbstractClass, options: WebMvcTestOptions): Promise<TestApplication> {
  const { controllers, imports = [] } = options ?? {};
  if (!controllers?.length) {
    throw new VernalError({
      code: 'TEST_OPTION_INVALID',
      description: 'A web slice was given no controller.',
      action: 'Name some, as in webMvcTest(App, { controllers: [BookController] }).',
    });
  }
  const slice = new WebSlice();
  try {
    const application = await startApplication(main, { ...options, imports: [...controllers, ...imports] }, slice);
    const idle = slice.unmatchedIn(application.context);
    if (!idle) return application;
    await application.close();
    throw new StartupFailure(undefined, idle, application.log);
  } catch (error) {
    throw withSliceAdvice(error, HINT);
  }
}

class WebSlice implements Slice {
  readonly #leftOut: Class[] = [];
  #added = new Map<string, BeanReplacement>();
  #installation!: Installation;

  narrow(launch: Launch): Launch {
    return {
      ...launch,
      installation: (_resourceLoader, installed) => (this.#installation = withSliceFilter(installed())),
      scanner: this.#scanner(new FileScanner({ entryMark: ENTRY_MARK })),
    };
  }

  replace(context: ApplicationContext, replacements: readonly BeanReplacement[]): void {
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
        const marks: Mark[] = [];
        for (const entry of listedUnder('WebSliceComponent', this.#installation))
          marks.push((await loadExport(this.#installation, entry)) as Mark);
        const found = await files.scan(request, monitor);
        this.#leftOut.push(...found);
        return found.filter((type) => marks.some((mark) => bears(type, mark)));
      },
    };
  }
}

function bears(type: Class, mark: Mark): boolean {
  return 'decoratorName' in mark ? new AnnotationMetadata(type).hasAnnotation(mark) : tokensOf(type).includes(mark);
}

function listedUnder(key: string, { entries }: Installation): Installation['entries'] {
  return entries.filter((entry) => entry.key === key);
}

/** Turns down the other auto-configurations before they are loaded. They stay listed, so an exclusion may name them. */
function withSliceFilter(installation: Installation): Installation {
  const stacks = listedUnder('WebApplicationType', installation).map(({ packageName }) => packageName);
  const listed = listedUnder('WebSliceConfiguration', installation).map(({ exportName }) => exportName);
  class WebSliceFilter implements AutoConfigurationImportFilter {
    match: AutoConfigurationImportFilter['match'] = (candidates) =>
      candidates.map(({ name, packageName }) => stacks.includes(packageName) || listed.includes(name));
  }
  const filter: Installation['entries'][number] = {
    key: 'AutoConfigurationImportFilter',
    specifier: '',
    exportName: 'WebSliceFilter',
    packageName: '@vernal/test',
    packageFolder: '',
    place: { file: __filename },
  };
  return {
    ...installation,
    entries: [...installation.entries, filter],
    load: (entry) => (entry === filter ? { WebSliceFilter } : installation.load(entry)),
  };
}
