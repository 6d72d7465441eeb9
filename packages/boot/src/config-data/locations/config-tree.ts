import fs from 'node:fs';
import path from 'node:path';
import { FileResource, originAt, type PropertyProvider } from '@vernal/context';
import type { Warn } from '../formats/advice';
import { invalidLocation, type ConfigLocation, type ConfigResource, type ImportSetup } from './config-location';
import { entriesIn, expandWildcard, isFolder } from './folders';

export const CONFIG_TREE = 'configtree:';

/** Folders in which each file is one property, as Kubernetes and Docker mount secrets. */
export function configTrees(location: ConfigLocation, { resourceLoader, warn }: ImportSetup): ConfigResource[] {
  const written = location.text.slice(CONFIG_TREE.length);
  if (!/[\\/]$/.test(written)) throw invalidLocation(location, 'must end with "/"');
  const root = resourceLoader.getResource(/^(file|classpath):/.test(written) ? written : `file:${written}`).path;
  return expandWildcard(root, location)
    .filter(isFolder)
    .map((folder) => ({ id: `${CONFIG_TREE}${folder}`, load: () => [configTree(folder, warn)] }));
}

function configTree(root: string, warn: Warn): PropertyProvider {
  const files = new Map<string, FileResource>();
  const values = new Map<string, string>();
  const walk = (folder: string, prefix: string, ancestors: readonly string[]): void => {
    const real = fs.realpathSync(folder);
    if (ancestors.includes(real)) return;
    for (const name of entriesIn(folder)) {
      const file = new FileResource(path.join(folder, name), undefined, warn);
      if (file.exists()) files.set(prefix + name, file);
      else if (isFolder(file.path)) walk(file.path, `${prefix}${name}.`, [...ancestors, real]);
    }
  };
  walk(root, '', []);

  const names = [...files.keys()];
  return {
    name: `${CONFIG_TREE}${root}`,
    holdsSecrets: true,
    getPropertyNames: () => names,
    getOrigin: (name) => (files.has(name) ? originAt({ file: files.get(name)!.path }) : undefined),
    // Read when asked for, since a key store or another binary file may lie among them.
    getProperty(name) {
      if (files.has(name) && !values.has(name)) values.set(name, valueIn(files.get(name)!, warn));
      return values.get(name);
    },
  };
}

/** `echo` ends a one-line secret with a line break. Text of several lines, such as a certificate, stays whole. */
function valueIn(file: FileResource, warn: Warn): string {
  const text = file.readText();
  const value = text.indexOf('\n') === text.length - 1 ? text.replace(/\r?\n$/, '') : text;
  const line = value.trimEnd();
  if (line !== value && line !== '' && !/[\r\n]/.test(line)) {
    warn(`${file.path} ends in spaces or blank lines, which become part of the value. Remove them.`);
  }
  return value;
}
