import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { ModuleLoader, unlessAwaitingEntry } from '@vernal/context/internal';
import { messageOf, VernalError, type Problem } from '@vernal/core';
import { DecoratedFile, isObject, isPromise } from '@vernal/core/internal';
import { suggest } from '../document/element-errors';
import type { XmlElement } from '../document/xml-element';
import { resolveModule } from './module-resolution';

export interface ClassFinderOptions {
  /** Found by their bare names, with no module to load. */
  readonly classes: Readonly<Record<string, unknown>>;
  /** Searched after the folder of the XML file. */
  readonly folders: readonly string[];
  /** The file of the class that imports the XML. */
  readonly importer: string | undefined;
}

type Loaded = { readonly exports: unknown } | { readonly failure: unknown };

/** Finds what `./mail.js#Mailer` names. Without the `#` part, that is the module's default export. */
export class ClassFinder {
  private readonly loader = new ModuleLoader();
  private readonly modules = new Map<string, Loaded>();
  private readonly files = new Map<string, string | undefined>();

  constructor(private readonly options: ClassFinderOptions) {}

  /** An ES module must be awaited here before {@link find} can answer. A failure is kept for then. */
  prepare(reference: string, element: XmlElement): Promise<void> | undefined {
    const { file, name } = this.locate(reference, element);
    if (file === undefined || this.modules.has(file) || declaredIn(file, name)) return undefined;
    const fail = (failure: unknown): void => void this.modules.set(file, { failure });
    try {
      const exports: unknown = isBuiltin(file) ? createRequire(element.place.file)(file) : this.loader.load(file);
      if (!isPromise(exports)) return void this.modules.set(file, { exports });
      const loading = exports.then((namespace) => void this.modules.set(file, { exports: namespace }));
      return unlessAwaitingEntry(loading, file, this.options.importer, this.loader).catch(fail);
    } catch (failure) {
      return void fail(failure);
    }
  }

  find(reference: string, element: XmlElement): unknown {
    if (Object.hasOwn(this.options.classes, reference)) return this.options.classes[reference];
    const notFound = (problem: Omit<Problem, 'code'>): VernalError =>
      new VernalError({ code: 'XML_CLASS_NOT_FOUND', place: element.place, ...problem });

    const { specifier, file, name } = this.locate(reference, element);
    if (file === undefined) {
      throw notFound({
        description: `There is no module "${specifier}".`,
        details: [['Searched', this.foldersFor(element).join('\n')]],
        action: 'Name a built file or an installed package, and its export: class="./mail.js#Mailer".',
      });
    }
    const declared = this.modules.has(file) ? undefined : declaredIn(file, name);
    if (declared) return declared;

    void this.prepare(reference, element);
    const loaded = this.modules.get(file) ?? { failure: 'an ES module can be named by class and type attributes only' };
    if ('failure' in loaded) {
      const description = `${file} could not be loaded: ${messageOf(loaded.failure)}`;
      throw notFound({ description, action: 'Mend the module.', cause: loaded.failure });
    }
    const exported = exportsOf(loaded.exports);
    if (name === undefined) return (loaded.exports as Record<PropertyKey, unknown>).default ?? loaded.exports;
    if (exported[name] !== undefined) return exported[name];
    const names = Object.keys(exported).filter((other) => other !== name);
    const action = names.length > 0 && names.length < 20 ? suggest(name, names) : `Export ${name} from it.`;
    throw notFound({ description: `${file} does not export "${name}".`, action });
  }

  private locate(reference: string, element: XmlElement): { specifier: string; file?: string; name?: string } {
    // A leading # is one of the package's own imports.
    const hash = reference.lastIndexOf('#');
    const [specifier, name] = hash > 0 ? [reference.slice(0, hash), reference.slice(hash + 1)] : [reference];
    if (Object.hasOwn(this.options.classes, reference)) return { specifier };
    const key = `${element.place.file}\n${specifier}`;
    if (!this.files.has(key)) {
      this.files.set(key, isBuiltin(specifier) ? specifier : resolveModule(specifier, this.foldersFor(element)));
    }
    return { specifier, file: this.files.get(key), name };
  }

  private foldersFor({ place }: XmlElement): string[] {
    return [...new Set([path.dirname(place.file), ...this.options.folders])];
  }
}

/** A decorated class is known without its module, which may be the entry file and so still loading. */
function declaredIn(file: string, name: string | undefined): unknown {
  const namesakes = DecoratedFile.classesIn(file).filter((type) => type.name === name);
  return namesakes?.length === 1 ? namesakes[0] : undefined;
}

/** Importing a CommonJS module may leave its exports under `default`. */
function exportsOf(module: unknown): Record<PropertyKey, unknown> {
  const { default: inner } = (module ?? {}) as Record<PropertyKey, unknown>;
  const exported = Object.create(null) as Record<PropertyKey, unknown>;
  for (const holder of [inner, module].filter(isObject)) {
    for (const name of Object.keys(holder)) {
      Object.defineProperty(exported, name, {
        get: () => (holder as Record<PropertyKey, unknown>)[name],
        enumerable: true,
        configurable: true,
      });
    }
  }
  return exported;
}
