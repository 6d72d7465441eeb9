import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '../application';

const inFolder = (folder: string, name: (entry: string) => string) =>
  fs.readdirSync(path.join(workspace, folder)).map((entry) => path.join(folder, name(entry)));

/** Every page that a user reads, relative to the workspace. */
export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...inFolder('docs', (entry) => entry),
  ...['packages', 'apps'].flatMap((folder) => inFolder(folder, (entry) => path.join(entry, 'README.md'))),
].filter((page) => page.endsWith('.md') && fs.existsSync(path.join(workspace, page)));

export const read = (page: string) => fs.readFileSync(path.join(workspace, page), 'utf8');

/** A block whose first line is a comment such as `// src/main.ts` or `# resources/application.yml` is that file. */
export function codeBlocks(page: string) {
  const text = read(page);
  return [...text.matchAll(/^( *)```(.*)\n([^]*?)^\1```$/gm)].map(({ 1: indent, 2: info, 3: body, index }) => {
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const file = /^(?:\/\/|#|--) ((?:[\w.-]+\/)+[\w.-]+\.\w+)(?::.*)?\n/.exec(code)?.[1];
    return { info, code, file, line: text.slice(0, index).split('\n').length };
  });
}

/** The names in backticks in the first column of the page's tables. */
export function firstColumn(page: string): string[] {
  return [...read(page).matchAll(/^\| *(`.+?) *\|/gm)].flatMap(([, cell]) =>
    [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name),
  );
}
