// Writes each package's public API and error codes to its api-report.md, so that a change to them shows in review.
// With --check it writes nothing, and fails when a report is stale. It reads the declarations of the last build.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { errorCodesOf } from './error-codes.mjs';
import { root, workspaceFolders } from './workspace.mjs';

const folders = workspaceFolders('packages').filter((dir) => fs.existsSync(path.join(dir, 'dist/index.d.ts')));
const program = ts.createProgram(
  folders.map((dir) => path.join(dir, 'dist/index.d.ts')),
  {
    module: ts.ModuleKind.Node20,
    types: ['node'],
    typeRoots: [path.join(root, 'node_modules/@types')],
  },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
const problems = [];

const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isIn = (dir, node) => path.resolve(node.getSourceFile().fileName).startsWith(dir + path.sep);
const descendants = (node) => [node, ...node.getChildren().flatMap(descendants)];

/** An inferred union is emitted in the order that the compiler met its members, which differs between builds. */
function withSortedUnions(declaration, textOf) {
  const visit = (node) => {
    const visited = ts.visitEachChild(node, visit, undefined);
    if (!ts.isUnionTypeNode(visited)) return visited;
    return ts.factory.createUnionTypeNode([...visited.types].sort((a, b) => (textOf(a) < textOf(b) ? -1 : 1)));
  };
  return visit(declaration);
}

function print(declaration) {
  const textOf = (node) => printer.printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile());
  const text = textOf(withSortedUnions(declaration, textOf));
  const statement = ts.isVariableDeclaration(declaration) ? `const ${text};` : text.replace(/^(export |declare )+/, '');
  return statement.replace(/import\("[^"]*"\)\./g, '').replace(/^ +(#private|private \w+[^(\n]*);\n/gm, '');
}

function report(dir) {
  const { name } = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  const entry = checker.getSymbolAtLocation(program.getSourceFile(path.join(dir, 'dist/index.d.ts')));
  const exported = (entry ? checker.getExportsOfModule(entry) : []).sort((a, b) => (a.name < b.name ? -1 : 1));
  const own = exported.filter((symbol) => resolved(symbol).declarations.some((node) => isIn(dir, node)));
  const passedOn = exported.filter((symbol) => !own.includes(symbol)).map((symbol) => symbol.name);

  const declarations = own.flatMap((symbol) => {
    const target = resolved(symbol);
    if (target.getDocumentationComment(checker).length === 0)
      problems.push(`${name}: ${symbol.name} has no doc comment`);
    if (target.declarations.flatMap(descendants).some(({ kind }) => kind === ts.SyntaxKind.AnyKeyword)) {
      problems.push(`${name}: ${symbol.name} exposes \`any\``);
    }
    return target.declarations.map(print);
  });
  const section = (title, language, lines) =>
    lines.length > 0 ? [`## ${title}`, `\`\`\`${language}\n${lines.join('\n')}\n\`\`\``] : [];
  return `${[
    `# API of ${name}`,
    'Written by `npm run api`. Everything here is a promise to users.',
    ...section('Declared here', 'ts', declarations),
    ...section('Passed on', 'text', passedOn),
    ...section('Error codes', 'text', errorCodesOf(dir)),
  ].join('\n\n')}\n`;
}

for (const dir of folders) {
  const file = path.join(dir, 'api-report.md');
  const text = report(dir);
  if (!process.argv.includes('--check')) fs.writeFileSync(file, text);
  else if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) {
    problems.push(`${path.relative(root, file)} is stale. Run \`npm run api\`, and read the difference.`);
  }
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
