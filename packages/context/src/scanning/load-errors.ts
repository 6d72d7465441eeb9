import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, VernalError, type Place } from '@vernal/core';

const MISSING = /^(?:Cannot find (?:module|package)|Directory import) '(.+?)'(?:.* imported from (.+))?/;

/** Explains why a scanned file could not be loaded. */
export function loadFailure(file: string, cause: unknown): VernalError {
  if (cause instanceof VernalError) return cause;
  const message = messageOf(cause).replace(/\nRequire stack:[^]*/, '');
  const [, missing, importer] = MISSING.exec(message) ?? [];
  const place = importOf(missing, importer) ?? thrownAt(cause) ?? { file };
  const early = /^Cannot access '(.+)' before initialization/.exec(message)?.[1];
  if (early !== undefined || message.startsWith('Class extends value undefined')) {
    const name = early ?? 'X';
    return new VernalError({
      code: 'IMPORT_CYCLE',
      description: `${early ?? 'A superclass'} was used before it was defined, which is the mark of an import cycle.`,
      place,
      action:
        `Where it is a dependency, name it lazily: \`@Autowired(() => ${name}) x: Ref<${name}>\`, or \`inject: [() => ${name}]\`.\n` +
        `Where it is the type of another decorated field, such as a relation, write \`Ref<${name}>\` for it.\n` +
        'Otherwise move what the files share into a third. Within one file, declare it before its user.',
      cause,
    });
  }
  return new VernalError({
    code: 'SCAN_FILE_FAILED',
    description: `A scanned file threw while it was being loaded: ${message}`,
    details: [['Loading', path.parse(place.file).name === path.parse(file).name ? undefined : file]],
    place,
    action:
      missing === undefined
        ? 'Mend the code that threw it, or leave the file out with excludeFilters.'
        : adviseOnMissing(missing),
    cause,
  });
}

function adviseOnMissing(specifier: string): string {
  const starter = /^@vernal\/(?:starter-([\w-]+)|(aop|xml))$/.exec(specifier);
  if (starter) return `Run \`vernal add ${starter[1] ?? starter[2]}\`.`;
  const alias = 'tsconfig\'s "paths", which tsc leaves as they are, compile with `vernal compile`.';
  if (/^(@\/|~|src\/)/.test(specifier)) return `If the name is one of ${alias}`;
  if (!specifier.startsWith('.') && !path.isAbsolute(specifier))
    return `Install the package. If the name is one of ${alias}`;
  const ending = ['.js', '/index.js'].find((each) => path.isAbsolute(specifier) && fs.existsSync(specifier + each));
  return ending
    ? `In a "type": "module" package, an import names the whole file. Add "${ending}" to it.`
    : 'Correct the import. If the source of the importing file is gone, delete its stale build output.';
}

/** An ES module's imports are resolved before it runs, so the stack does not show the one that failed. */
function importOf(missing: string | undefined, file: string | undefined): Place | undefined {
  if (missing === undefined || file === undefined || !fs.existsSync(file)) return undefined;
  const leadsThere = (written: string): boolean =>
    `${written}/`.startsWith(`${missing}/`) || path.resolve(path.dirname(file), written) === missing;
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  const at = lines.findIndex((line) => leadsThere(/\b(?:from|import) *['"](.+?)['"]/.exec(line)?.[1] ?? ''));
  return at < 0 ? { file } : { file, line: at + 1, column: 1 };
}

const FRAME = /^ +at (?:async )?(?:[^(/\\]+ \()?((?:file:\/\/|[A-Za-z]:)?[\\/].+):(\d+):(\d+)\)?$/gm;
const SCANNER_FRAME = /^ +at (?:async )?(?:ModuleLoader|FileScanner)/m;
/** With source maps on, its frames name its sources. A linked package is not under node_modules. */
const OWN_PACKAGE = __dirname.replace(/(?:dist|src[\\/]\w+)$/, '');

/** The topmost frame of the application's own, which may be in a file that the scanned one imports. */
function thrownAt(error: unknown): Place | undefined {
  const [stack = ''] = String((error as Error | undefined)?.stack).split(SCANNER_FRAME);
  for (const [, file = '', line, column] of stack.matchAll(FRAME)) {
    if (file.startsWith(OWN_PACKAGE) || /[\\/]node_modules[\\/]/.test(file)) continue;
    return { file: file.startsWith('file:') ? fileURLToPath(file) : file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
