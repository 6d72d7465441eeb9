import fs from 'node:fs';
import path from 'node:path';
import type { Installation } from '@vernal/boot/internal';
import glob from 'fast-glob';
import { isFile, isFolder } from '../folders';
import { installedPackage, readPackageJson } from '../project/package-json';

// Some modules are named in text, where no bundler looks.

/** The files and packages that the XML files under a folder name. A path may start at the XML file or at a `base`. */
export function namedInXml(folder: string, bases: readonly string[]): string[] {
  const files = isFolder(folder)
    ? glob.sync('**/*.xml', { cwd: folder, absolute: true, ignore: ['**/node_modules/**'] })
    : [];
  return files.sort().flatMap((file) => {
    const attributes = fs.readFileSync(file, 'utf8').matchAll(/([\w-]+)\s*=\s*(["'])(.+?)(#[\w$.]+)?\2/g);
    return [...attributes].flatMap(([, attribute, , specifier, member]) => {
      if (!member && !/(class|type)$/.test(attribute!)) return [];
      if (!specifier!.startsWith('.'))
        return specifier!.startsWith('#') || installedPackage(specifier!, folder) ? [specifier!] : [];
      return [path.dirname(file), ...bases]
        .map((base) => path.resolve(base, specifier!))
        .flatMap((stem) => [stem, `${stem}.js`, path.join(stem, 'index.js')])
        .filter((candidate) => /\.([cm]?js|json)$/.test(candidate) && isFile(candidate));
    });
  });
}

/** Of the modules that a file's conditions write out, those that are installed. */
export function installedForConditions(file: string, code: string, installation: Installation): string[] {
  const calls = code.match(/ConditionalOn(?:Missing)?Module\)?\([^)]*/g) ?? [];
  const named = calls.flatMap((call) => [...call.matchAll(/(["'`])(.+?)\1/g)].map((match) => match[2]!));
  return [...new Set(named)].filter((specifier) => installation.hasModule(specifier, file));
}

/** Of the packages that the application and its starters list, those that are installed. It serves computed names. */
export function installedDependencies(root: string, installation: Installation): string[] {
  const folders = new Set([root, ...installation.entries.map(({ packageFolder }) => packageFolder)]);
  const listed = [...folders].flatMap((folder) => {
    const { dependencies, peerDependencies, optionalDependencies, devDependencies } = readPackageJson(folder);
    return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies, ...devDependencies });
  });
  return [...new Set(listed)].filter((name) => installedPackage(name, root));
}
