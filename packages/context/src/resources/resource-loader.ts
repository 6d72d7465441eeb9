import fs from 'node:fs';
import path from 'node:path';
import { unescape } from 'node:querystring';
import { VernalError } from '@vernal/core';
import { findApplicationRoot, findClasspath } from './application-root';
import { FileResource } from './file-resource';

/** Where a {@link ResourceLoader} looks. */
export interface ResourceLoaderOptions {
  /** The folder of `classpath:`. By default the first of resources, src/resources and src/main/resources. */
  readonly classpath?: string;
  /** The folder of relative `file:` locations. By default the process's. */
  readonly workingDirectory?: string;
  /** The folder in which the default classpath is looked for. By default the working directory. */
  readonly applicationRoot?: string;
}

const PREFIX = /^([a-z][a-z\d+.-]+)\*?:/i;

/** Turns locations such as `classpath:schema.sql` and `file:./config/keys.pem` into files. */
export class ResourceLoader {
  readonly workingDirectory: string;
  readonly applicationRoot: string;
  readonly classpath: string;

  constructor({ classpath, workingDirectory = '.', applicationRoot = '.' }: ResourceLoaderOptions = {}) {
    this.workingDirectory = path.resolve(workingDirectory);
    this.applicationRoot = path.resolve(this.workingDirectory, applicationRoot);
    this.classpath = path.resolve(this.workingDirectory, classpath ?? findClasspath(this.applicationRoot));
  }

  /** The loader of the package that holds `entryFile`, which is by default the script that Node was started with. */
  static forApplication(entryFile: string | undefined = mainScript()): ResourceLoader {
    const applicationRoot = findApplicationRoot(entryFile);
    return new ResourceLoader({ applicationRoot, classpath: findClasspath(applicationRoot, entryFile) });
  }

  /** A location without a prefix is looked for in the classpath, and then in the working directory. */
  getResource(location: string): FileResource {
    const paths = this.#placesOf(location).map(([folder, name]) => path.resolve(folder, name));
    const existing = paths.length > 1 ? paths.find((candidate) => fs.existsSync(candidate)) : undefined;
    return new FileResource(existing ?? (path.isAbsolute(location) ? path.resolve(location) : paths[0]!));
  }

  /** The existing files that match a location with `*`, `**` or `?`, sorted by path. */
  getResources(pattern: string): FileResource[] {
    if (!/[*?]/.test(pattern.replace(PREFIX, ''))) return [this.getResource(pattern)].filter((file) => file.exists());
    const glob = require('fast-glob') as typeof import('fast-glob');
    for (const [folder, name] of this.#placesOf(pattern)) {
      // Brackets and parentheses are ordinary characters in the name of a folder.
      const literal = name.replaceAll(path.sep, '/').replace(/[()[\]!]/g, '\\$&');
      const files = glob.sync(literal, { cwd: folder, absolute: true });
      if (files.length > 0) return files.sort().map((file) => new FileResource(path.resolve(file)));
    }
    return [];
  }

  #placesOf(location: string): [folder: string, name: string][] {
    const [prefix = '', scheme] = PREFIX.exec(location) ?? [];
    const name = location.slice(prefix.length);
    const inClasspath: [string, string] = [this.classpath, name.replace(/^[\\/]+/, '')];
    if (scheme === undefined) return [inClasspath, [this.workingDirectory, name]];
    if (scheme === 'classpath') return [inClasspath];
    if (scheme === 'file') return [[this.workingDirectory, pathAfterFilePrefix(name)]];
    throw new VernalError({
      code: 'LOCATION_UNSUPPORTED',
      description: `Files cannot be read from "${prefix}" locations.`,
      action: 'Start the location with classpath: or file:.',
    });
  }
}

/**
 * With three slashes it is a URL, and so percent-encoded. `fileURLToPath` would cut a pattern at its `?`, and on Windows
 * refuse a path without a drive. Java writes `file:/C:/keys`, whose first slash is no part of the path.
 */
export function pathAfterFilePrefix(text: string): string {
  return (text.startsWith('///') ? unescape(text.slice(2)) : text).replace(/^\/+(?=[A-Za-z]:[\\/])/, '');
}

/** A script under node_modules/.bin, or a link to one, belongs to the package that it points to. */
function mainScript(): string | undefined {
  const script = process.argv[1];
  return script && fs.existsSync(script) ? fs.realpathSync(script) : script;
}
