import fs from 'node:fs';
import path from 'node:path';
import { Component, findAnnotation, type Place } from '@vernal/context';
import { FileScanner } from '@vernal/context/internal';
import { bundle, DecoratedFile, isClass, lineageOf, SourceText, type BeanEntry } from '@vernal/core/internal';
import { codeOf, type Warn } from './mistake';

/** The scan has read each file once. Reading thousands again would slow every start, for an unlikely find. */
const REREAD_LIMIT = 100;

const LIKELY_NAME = /run|job|task|seed|import|command|cli|main/i;
const MENTIONS_RUNNER = /(?:CommandLine|Application)Runner\b/;
const DECLARES_RUNNER =
  /(\babstract\s+)?(?:\bclass\s+([\w$]+)|([\w$]+)\s*=\s*class)\s+extends\s+[(\s]*(?:[\w$]+\.)*(?:CommandLine|Application)Runner\b/g;

/** Remembers the files that it does not load. */
export class ApplicationScanner extends FileScanner {
  readonly passedOver: string[] = [];

  override survey(files: readonly string[]): ReturnType<FileScanner['survey']> {
    const survey = super.survey(files);
    for (const file of files) if (!survey.worthLoading.has(file)) this.passedOver.push(file);
    return survey;
  }
}

/** Warns of classes that extend a runner and are no beans. Having no decorator, they leave no trace but their source. */
export function findIdleRunners(
  scanner: ApplicationScanner,
  beans: readonly BeanEntry[],
  isThorough: boolean,
  warn: Warn,
): void {
  if (bundle) return;
  const limit = isThorough ? Infinity : REREAD_LIMIT;
  const files = [...scanner.passedOver, ...scanner.files];
  const likeliest = files.length > limit ? files.filter((file) => LIKELY_NAME.test(path.basename(file))) : [];
  const candidates = [...new Set([...likeliest, ...files])].slice(0, limit).flatMap((file) => runnersIn(file, scanner));
  if (candidates.length === 0) return;

  const declared = [...DecoratedFile.byPath.values()].flatMap(({ classes }) => classes);
  const used = [
    ...beans.map(({ type }) => type).filter(isClass),
    ...declared.filter((type) => findAnnotation(type, Component)),
  ];
  const usedNames = new Set(used.flatMap(lineageOf).map(({ name }) => name));
  // A factory can return anything that its code mentions, and an import may be left out by a condition.
  const code = codeOf([...declared, ...beans.flatMap(({ definition }) => definition.factory ?? [])]);
  for (const { name, place } of candidates) {
    const construction = new RegExp(`\\bnew\\s+(?:[\\w$]+\\.)*${name.replaceAll('$', '\\$')}\\b`);
    if (usedNames.has(name) || construction.test(code)) continue;
    warn(`${name} is a runner, but no bean, so nothing calls it. Put @Component() on it.`, place);
  }
}

function runnersIn(file: string, scanner: ApplicationScanner): { name: string; place: Place }[] {
  const source = textOf(file);
  if (!MENTIONS_RUNNER.test(source)) return [];
  const code = new SourceText(source).bare;
  // The runners of a second entry file belong to that program.
  if (!scanner.files.has(file) && /\bSpringApplication\b/.test(code)) return [];
  return [...code.matchAll(DECLARES_RUNNER)].flatMap(({ 1: isAbstract, 2: declared, 3: assigned }) => {
    const name = (declared ?? assigned)!;
    if (isAbstract) return [];
    const start = source.search(new RegExp(`class ${name}\\b|${name}\\s*=\\s*class`));
    const before = source.slice(0, Math.max(0, start)).split('\n');
    return { name, place: { file, line: before.length, column: before.at(-1)!.length + 1 } };
  });
}

/** A compiler in watch mode may have removed the file since the scan. */
function textOf(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
