import { requireOnce } from './outside';

const ts = requireOnce('typescript');

const JSON_OPTIONS = {
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable'],
  module: 'node20',
  types: ['node'],
  strict: true,
};

// Parsing the libraries' declarations takes most of the time, so the programs of one test file share them.
const parsed = new Map();

/** The compiler's errors in one file, joined by line. Packages that it names are read from their built declarations. */
export function typeErrorsIn(fixture: string, experimentalDecorators: boolean): { line: number; text: string }[] {
  const options = { ...ts.convertCompilerOptionsFromJson(JSON_OPTIONS, __dirname).options, experimentalDecorators };
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (file, ...rest) => {
    if (file === fixture || !parsed.has(file)) parsed.set(file, parse(file, ...rest));
    return parsed.get(file);
  };
  const program = ts.createProgram([fixture], options, host);
  const file = program.getSourceFile(fixture)!;
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  const byLine = new Map<number, string>();
  for (const { start, code, messageText } of diagnostics) {
    const line = file.getLineAndCharacterOfPosition(start!).line + 1;
    byLine.set(line, `${byLine.get(line) ?? ''}TS${code} ${ts.flattenDiagnosticMessageText(messageText, ' ')}\n`);
  }
  return [...byLine].sort(([a], [b]) => a - b).map(([line, text]) => ({ line, text }));
}
