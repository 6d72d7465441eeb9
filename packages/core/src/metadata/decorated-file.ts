import type { Annotation, AnnotationType } from './annotation';
import type { AbstractClass, Class } from './class';

/** What a decorator needs to have any effect, beside a bean to be on. Boot warns of a scanned use that lacks it. */
export interface DecoratorNeeds {
  /** The package that acts on it, which must be among the application's dependencies. */
  readonly starter?: string;
  /** The class must carry one of these. The warning suggests the first. */
  readonly stereotypes?: readonly AnnotationType[];
}

/** A use of a decorator that has needs. A standard member decorator knows its class only once that has been read. */
export interface UseWithNeeds {
  readonly use: Omit<Annotation, 'declaringClass'> & { readonly declaringClass: AbstractClass | undefined };
  readonly needs: DecoratorNeeds;
}

/** What the decorators of one loaded file have noted. It lets a scan find classes that are not exported. */
export class DecoratedFile {
  static readonly byPath = new Map<string, DecoratedFile>();

  /** In declaration order. */
  readonly classes: Class[] = [];
  readonly usesWithNeeds: UseWithNeeds[] = [];
  /** Its classes were decorated in a way that shows no replacement: by esbuild's helper, or by hand. */
  mayHideReplacements = false;

  static at(path: string): DecoratedFile {
    let file = DecoratedFile.byPath.get(path);
    if (!file) DecoratedFile.byPath.set(path, (file = new DecoratedFile()));
    return file;
  }

  static classesIn(path: string): readonly Class[] {
    return DecoratedFile.byPath.get(path)?.classes ?? [];
  }
}
