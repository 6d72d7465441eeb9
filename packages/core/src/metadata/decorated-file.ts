import type { Class } from './class';
import type { UseWithNeeds } from './decorator-needs';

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
