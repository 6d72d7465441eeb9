import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { OWN_FOLDER } from '../folders';
import { mainClassName } from './project-name';

/** The files of some folders of ./templates, by their names in the project. A file that several have is joined. */
export function templateFiles(layers: readonly string[], name: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const layer of layers) {
    const cwd = path.join(OWN_FOLDER, 'templates', layer);
    for (const template of glob.sync('**', { cwd })) {
      // npm leaves a .gitignore out of a package, and a test runner would take a template for a test.
      const file = template.replace(/^(gitignore|dockerignore|vscode)\b/, '.$1').replace(/\.example\.ts$/, '.test.ts');
      const text = fs
        .readFileSync(path.join(cwd, template), 'utf8')
        .replaceAll('project-name', name)
        .replaceAll('ProjectApplication', mainClassName(name));
      files.set(file, files.has(file) ? `${files.get(file)}\n${text}` : text);
    }
  }
  return files;
}
