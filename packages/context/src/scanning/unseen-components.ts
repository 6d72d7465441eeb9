// A scan finds components by their files and by the names of compilers' helpers. Other tools can take both away.
import fs from 'node:fs';
import path from 'node:path';
import { SourceText } from '@vernal/core/internal';

const BUNDLER_CODE =
  /\b(?:__webpack_require__|__nccwpck_require__|parcelRequire)\b|^var __(?:commonJS|esm)\w* = |^\/\/#region \S+\.[cm]?[jt]sx?$/m;
const MODULE_HEADING = /^\/\/ \S+\.[cm]?([jt])sx?$/gm;
const MAY_DECORATE = /Reflect\.decorate\b|\b__(?:esD|d)ecorate\b|["']@vernal\/|Symbol\.metadata|\.length-1,\w+;\w+>=0;/;
const MOST_NAMED = 5;

/** Whether a file in which no decorators are to be seen may have lost them to a minifier. */
export function mayHideDecorators(source: string): boolean {
  return isMinified(source) && /\bclass\b/.test(source) && MAY_DECORATE.test(source);
}

function isMinified(source: string): boolean {
  if (/^[ \t]+[^\s*]/m.test(source)) return false;
  const code = new SourceText(source).bare;
  return /[\w$][=,][\w$]/.test(code) && !/[\w$] = |\) \{|, /.test(code);
}

export function minifiedFiles(files: readonly string[], folder: string): string {
  const names = files.slice(0, MOST_NAMED).map((file) => path.relative(folder, file));
  const list = names.join(', ') + (files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : '');
  return `The scan of ${folder} cannot see components in minified files, and has skipped ${list}. Do not minify them, or list their classes with @Import and exclude the files.`;
}

/** Why a scan may have found nothing outside the file that asked for it. For an application of one file, nothing. */
export function whyNoOtherFile(folder: string, from: string | undefined, isOwnFolder: boolean): string | undefined {
  if (!isOwnFolder) return `The scan of ${folder} found no class with a decorator.`;
  if (!from || !isBundle(from)) return undefined;
  return (
    `${from} is a bundle of another tool, so its scan finds only the components that something imports. ` +
    'Bundle with `vernal build`, or list the components with @Import and scan no folder: scanBasePackages: [].'
  );
}

function isBundle(file: string): boolean {
  if (!/\.[cm]?js$/.test(file) || !fs.existsSync(file)) return false;
  const source = fs.readFileSync(file, 'utf8');
  if (file === __filename || BUNDLER_CODE.test(source) || isMinified(source)) return true;
  // esbuild heads each module with its path. So do some authors, but no compiler keeps that in these two cases.
  const languages = [...source.matchAll(MODULE_HEADING)].map(([, language]) => language);
  const helper = languages[0] === 'j' ? /^var __(?:esD|d)ecorate/m : /^var __decorate(?:Class|Element) = /m;
  return languages.length > 1 || (languages.length > 0 && helper.test(source)) || hasSeveralSources(file);
}

/** Rollup leaves no mark but its source map. */
function hasSeveralSources(file: string): boolean {
  const map = fs.existsSync(`${file}.map`) ? fs.readFileSync(`${file}.map`, 'utf8') : '';
  return /"sources":\s*\[\s*"[^"]*",/.test(map);
}
