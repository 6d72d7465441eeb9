import path from 'node:path';
import ts from 'typescript';

const fixture = path.join(__dirname, 'types.fixture.ts');
const json = { target: 'es2022', lib: ['es2023'], module: 'node20', types: ['node'], strict: true };
const { options } = ts.convertCompilerOptionsFromJson(json, __dirname);
let previous;

test.each([true, false])(
  'the compiler checks args against the method (experimentalDecorators: %s)',
  (experimentalDecorators) => {
    // Parsing the libraries' declarations takes most of the time, so the second program shares the first's.
    const host = ts.createCompilerHost(options);
    const parse = host.getSourceFile;
    host.getSourceFile = (file, ...rest) => (file !== fixture && previous?.getSourceFile(file)) || parse(file, ...rest);
    const program = (previous = ts.createProgram([fixture], { ...options, experimentalDecorators }, host));
    const diagnostics = program.getSemanticDiagnostics(program.getSourceFile(fixture));
    expect(ts.formatDiagnostics(diagnostics, host)).toBe('');
  },
);
