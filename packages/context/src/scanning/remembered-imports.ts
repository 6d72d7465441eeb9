import { bundle } from '@vernal/core/internal';

type Resolve = (request: string, parent?: { path?: string }, isMain?: boolean, options?: object) => string;

// A bundle has resolved its imports at the build.
const modules = (bundle ? {} : require('node:module')) as { _resolveFilename?: Resolve };

/**
 * Node remembers what a folder's `require` means only for the folder that loaded the module, and searches anew for
 * every other file that imports it. That is a quarter of a large scan. This remembers it for all, while `load` runs.
 */
export class RememberedImports {
  readonly #folders = new Map<string, Map<string, string>>();

  during<T>(load: () => T): T {
    const resolve = modules._resolveFilename;
    if (!resolve) return load();
    let isActive = true;
    const remembering: Resolve = (...args) => {
      const [request, parent, , options] = args;
      if (!isActive || options || !parent?.path) return resolve.apply(modules, args);
      let known = this.#folders.get(parent.path);
      if (!known) this.#folders.set(parent.path, (known = new Map<string, string>()));
      // As in Node, an answer holds only while its module stays loaded.
      let file = known.get(request);
      if (file === undefined || !require.cache[file]) known.set(request, (file = resolve.apply(modules, args)));
      return file;
    };
    modules._resolveFilename = remembering;
    try {
      return load();
    } finally {
      isActive = false;
      // A hook that a loaded file has added stays, and may have other answers.
      if (modules._resolveFilename === remembering) modules._resolveFilename = resolve;
      else this.#folders.clear();
    }
  }
}
