import path from 'node:path';
import ts from 'typescript';

test.each([true, false])(
  'lookups, dependencies and registrations are typed, with experimentalDecorators %p',
  (experimentalDecorators) => {
    const file = path.join(__dirname, 'types.fixture.ts');
    const program = ts.createProgram([file], {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node20,
      lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
      types: ['node'],
      experimentalDecorators,
    });
    const errors = program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .map(({ code, file: source, start, messageText }) => {
        const line = source.text.split('\n')[source.getLineAndCharacterOfPosition(start).line];
        return `TS${code} at ${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      });
    expect(errors).toEqual([
      expect.stringMatching(/^TS2720 at export class Leaky.*Did you mean to extend 'DisposableBean'/),
    ]);
  },
);
