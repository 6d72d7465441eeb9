import fs from 'node:fs';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { sourceMapOf } from '../project/source-maps';
import type { ModuleKind } from '../runtime/bundle-table';
import type { GraphModule } from './module-graph';

// esbuild's linker renames any parameter that shares its name with a variable elsewhere in the bundle, and a
// parameter's name chooses a bean or a path variable. So each module becomes a function, with its names as written.

const MAP_COMMENT = /^\/\/# sourceMappingURL=(\S.*?)[^\S\n]*$/gm;

/** As long as the keyword that it stands for, so that the source maps hold. */
const IMPORT = '$mport';
const STATIC_IMPORT = '$require';

// Its own declarations do not compile under TypeScript 6.
const remapping = require('@jridgewell/remapping') as (
  maps: readonly (string | EncodedSourceMap)[],
  loader: () => null,
  excludeContent: boolean,
) => EncodedSourceMap;

export interface ModuleCode {
  readonly body: string;
  readonly map: EncodedSourceMap;
  readonly awaits: boolean;
}

/** The line that opens a module's function. The registry passes these parameters. */
export function openingOf(kind: ModuleKind): string {
  if (kind === 'commonjs') return `function (exports, require, module, __filename, __dirname, ${IMPORT}) {`;
  return `${kind === 'async' ? 'async ' : ''}function (exports, ${STATIC_IMPORT}, ${IMPORT}) {`;
}

export function moduleCode({ file, isEsModule }: GraphModule): ModuleCode {
  const source = fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  if (file.endsWith('.json')) {
    const json = JSON.stringify(JSON.stringify(JSON.parse(source)));
    return { body: `module.exports = JSON.parse(${json});`, map: lineByLine(file, ''), awaits: false };
  }
  const map = sourceMapOf(file, source) ?? lineByLine(file, source);
  const plain = withAsciiComments(source)
    .replace(/^#!/, '//')
    .replace(MAP_COMMENT, (comment, _url, at: number) => (source.slice(at + comment.length).trim() ? comment : ''));
  if (!isEsModule && !/\bimport\s*\(/.test(plain)) return { body: plain, map, awaits: false };

  const { code, awaits } = redirectImports(plain);
  if (!isEsModule) return { body: code, map, awaits: false };
  const { outputText, sourceMapText } = ts.transpileModule(code, {
    fileName: 'module.js',
    compilerOptions: {
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.CommonJS,
      moduleDetection: ts.ModuleDetectionKind.Force,
      newLine: ts.NewLineKind.LineFeed,
      sourceMap: true,
    },
    transformers: { before: [hoistImports], after: [renameRequire] },
  });
  const combined = remapping([sourceMapText!, map], () => null, true);
  return { body: outputText.replace(/\/\/# sourceMappingURL=\S+$/, ''), map: combined, awaits };
}

/** One character beyond ASCII makes a whole chunk several times slower to read, and most are in comments. */
export function withAsciiComments(source: string): string {
  let tree: ts.SourceFile | undefined;
  const isInToken = (node: ts.Node, at: number): boolean =>
    at < node.end &&
    at >= node.getStart(tree) &&
    (ts.isToken(node) || !!node.forEachChild((child) => isInToken(child, at)));
  // The two that end a line stay.
  return source.replace(/[\x80-\u2027\u202a-\uffff]/g, (character, at: number) =>
    isInToken((tree ??= ts.createSourceFile('module.js', source, ts.ScriptTarget.ESNext)), at) ? character : ' ',
  );
}

/** Sends `import()` and `import.meta` to the registry, and looks out for a top-level await. */
function redirectImports(source: string): { code: string; awaits: boolean } {
  const tree = ts.createSourceFile('module.js', source, ts.ScriptTarget.ESNext);
  let code = source;
  let awaits = false;
  const visit = (node: ts.Node, isTopLevel: boolean): void => {
    const isMeta = ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
    if (isMeta || node.kind === ts.SyntaxKind.ImportKeyword) {
      const at = node.getStart(tree);
      code = code.slice(0, at) + IMPORT + code.slice(at + IMPORT.length);
    }
    awaits ||= isTopLevel && isAwait(node);
    node.forEachChild((child) => visit(child, isTopLevel && !ts.isFunctionLike(node)));
  };
  visit(tree, true);
  return { code, awaits };
}

function isAwait(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node))
    return (node.flags & ts.NodeFlags.BlockScoped) === Number(ts.NodeFlags.AwaitUsing);
  return ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;
}

/** TypeScript leaves each import where it stands, and an ES module runs them all first. */
const hoistImports: ts.TransformerFactory<ts.SourceFile> = () => (file) => {
  const rank = (node: ts.Statement): number =>
    ts.isImportDeclaration(node) || (ts.isExportDeclaration(node) && node.moduleSpecifier) ? 0 : 1;
  return ts.factory.updateSourceFile(
    file,
    file.statements.toSorted((a, b) => rank(a) - rank(b)),
  );
};

/** An ES module may declare a `require` of its own. */
const renameRequire: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isIdentifier(node) && node.text === 'require' && node.pos < 0)
      return ts.factory.createIdentifier(STATIC_IMPORT);
    return ts.isFunctionLike(node) || ts.isClassLike(node) ? node : ts.visitEachChild(node, visit, context);
  };
  return ts.visitEachChild(file, visit, context);
};

/** Counts the line ends that V8 does. */
export function lineCount(text: string): number {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).length;
}

function lineByLine(file: string, source: string): EncodedSourceMap {
  return { version: 3, sources: [file], names: [], mappings: `AAAA${';AACA'.repeat(lineCount(source) - 1)}` };
}
