import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const fixture = path.join(__dirname, 'types.fixture.ts');
const parsed = new Map<string, ts.SourceFile | undefined>();

/** The compiler's errors in the fixture, against the built declarations. */
function errorsUnder(experimentalDecorators: boolean) {
  const json = {
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    module: 'node20',
    types: ['node'],
    strict: true,
  };
  const options = { ...ts.convertCompilerOptionsFromJson(json, __dirname).options, experimentalDecorators };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (file, ...rest) => {
    if (file === fixture || !parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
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

test.each([
  ['experimental', true],
  ['standard', false],
])('under %s decorators, exactly the marked lines fail to compile', (dialect, isExperimental) => {
  const marks = fs
    .readFileSync(fixture, 'utf8')
    .split('\n')
    .flatMap((text, i) => {
      const [marked, only, reason = ''] = /\/\/ fails(?: if (\w+))?(?:: (.+))?$/.exec(text) ?? [];
      return marked && (only ?? dialect) === dialect ? [{ line: i + 1, text: expect.stringContaining(reason) }] : [];
    });
  expect(errorsUnder(isExperimental)).toEqual(marks);
});
