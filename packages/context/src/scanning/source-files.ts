import fs from 'node:fs';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import { bareCode } from '@vernal/core/internal';
import { isFolder } from '../resources/file-resource';
import type { ScanRequest } from './component-scan';

const NEVER = ['**/node_modules/**', '**/__{tests,mocks}__/**', '{test,tests}/**'];
const TEST_OR_DECLARATION = /\.(?:test|spec|e2e-spec|d)\.[cm]?[jt]sx?$/;

export const isTypeScript = (file: string | undefined): boolean => /\.[cm]?tsx?$/.test(file ?? '');

/** The files that a scan looks at, in sorted path order. */
export function sourceFiles({ folder, from, ignore }: Omit<ScanRequest, 'declaringClass'>): string[] {
  if (!isFolder(folder)) {
    throw new VernalError({
      code: 'SCAN_FOLDER_MISSING',
      description: `The folder to scan does not exist: ${folder}`,
      place: from === undefined ? undefined : { file: from },
      action: 'Name a folder. In @ComponentScan, it is relative to the compiled file that declares it.',
    });
  }
  const glob = require('fast-glob') as typeof import('fast-glob');
  // As the working directory of the glob, a folder's name is never read as a pattern.
  const cwd = fs.realpathSync(folder);
  const pattern = isTypeScript(from) ? '**/*.{ts,tsx,mts,cts}' : '**/*.{js,mjs,cjs}';
  return glob
    .sync(pattern, { cwd, ignore: [...NEVER, ...ignore] })
    .filter((file) => !TEST_OR_DECLARATION.test(file))
    .sort()
    .map((file) => path.join(cwd, file));
}

// As written; as tsc, esbuild, oxc, swc and Babel compile it; and applied by hand, as in `Service()(Mailer)`.
const WRITTEN = /(?:^|[\s;({,])@[\p{L}_$(]/u;
const COMPILED =
  /(?:__(?:es)?[dD]ecorate(?:Class|Element)?\d*|_ts_decorate(?:\._)?|_decorate\d*|_?apply_?[dD]ecs\w*(?:\._)?)\)?\(/;
const BY_HAND =
  /(?<![\w$])[A-Z][\w$]*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\(\s*(?:[A-Z]|class\b)|\b(?:Component|Service|Repository|Configuration)\(\s*[A-Z][\w$]*\s*\)/;

/** Whether loading the file could declare a component. No other file is run, so a script among them is safe. */
export function hasDecorators(source: string, file: string): boolean {
  // The usual case needs no parsing: tsc's helper, declared at the start of a line.
  if (/^var __decorate = /m.test(source) && !isTypeScript(file)) return true;
  const code = bareCode(source);
  return WRITTEN.test(code) || COMPILED.test(code) || BY_HAND.test(code);
}
