import path from 'node:path';
import type ts from 'typescript';
import { isFile, isFolder, portablePath } from '../folders';
import type { TypeScript } from './typescript-config';

const SCAN_OPTIONS = ['basePackages', 'scanBasePackages'];

/**
 * tsc checks an import against `paths` and `baseUrl`, and then writes it as it stands, which Node cannot follow. These
 * rewrite it as the way from one output file to the other, and likewise an alias that a scan names as its package.
 */
export function aliasTransformers(
  typescript: TypeScript,
  program: ts.Program,
  outputOf: (source: string) => string | undefined,
): ts.CustomTransformers | undefined {
  const options = program.getCompilerOptions();
  const { paths, baseUrl } = options as { paths?: unknown; baseUrl?: unknown };
  if (!paths && !baseUrl) return undefined;
  const cache = typescript.createModuleResolutionCache(program.getCurrentDirectory(), (name) => name, options);
  const withoutAliases = { ...options, paths: undefined, baseUrl: undefined };

  function targetOf(specifier: string, { fileName, impliedNodeFormat: mode }: ts.SourceFile): string | undefined {
    if (specifier.startsWith('.') || path.isAbsolute(specifier)) return undefined;
    const resolve = (given: ts.CompilerOptions, known?: ts.ModuleResolutionCache): string | undefined =>
      typescript.resolveModuleName(specifier, fileName, given, typescript.sys, known, undefined, mode).resolvedModule
        ?.resolvedFileName;
    const found = resolve(options, cache);
    if (!found || /[\\/]node_modules[\\/]/.test(found)) return undefined;
    const plain = resolve(withoutAliases);
    if (plain === found) return undefined;
    // What is not compiled here and is installed under the same name is left to Node, which knows its builds.
    return outputOf(found) ?? (plain ? undefined : builtElsewhere(typescript, program, found));
  }

  const rewriting =
    (
      isWanted: (literal: ts.StringLiteralLike, parents: readonly ts.Node[]) => boolean,
      pick: (target: string) => string,
    ): ts.TransformerFactory<ts.SourceFile> =>
    (context) =>
    (file) => {
      const output = outputOf(file.fileName);
      const visit = (node: ts.Node, parents: readonly ts.Node[]): ts.Node => {
        if (!typescript.isStringLiteralLike(node))
          return typescript.visitEachChild(node, (child) => visit(child, [node, ...parents.slice(0, 1)]), context);
        const target = isWanted(node, parents) ? targetOf(node.text, file) : undefined;
        if (!target) return node;
        const way = portablePath(path.dirname(output!), pick(target));
        return typescript.setTextRange(
          context.factory.createStringLiteral(/^\.\.(\/|$)/.test(way) ? way : `./${way}`),
          node,
        );
      };
      return output ? (visit(file, []) as ts.SourceFile) : file;
    };
  return {
    before: [
      rewriting(
        (literal, parents) => isScanned(typescript, literal, parents),
        (entry) => path.dirname(entry),
      ),
    ],
    // Before the compiler's own transformers, a changed import would no longer be dropped for holding only types.
    after: [
      rewriting(
        (literal, [parent]) => isSpecifier(typescript, literal, parent!),
        (target) => target,
      ),
    ],
  };
}

/** The JavaScript of a referenced project's source, or that beside a declaration file. */
function builtElsewhere(typescript: TypeScript, program: ts.Program, file: string): string | undefined {
  const project = program.getResolvedProjectReferences()?.find((each) => each?.commandLine.fileNames.includes(file));
  const built = project
    ? typescript.getOutputFileNames(project.commandLine, file, false)[0]
    : file.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return built && /\.([cm]?js|json)$/.test(built) && isFile(built) ? built : undefined;
}

function isSpecifier(typescript: TypeScript, literal: ts.Node, parent: ts.Node): boolean {
  if (typescript.isImportDeclaration(parent) || typescript.isExportDeclaration(parent)) return true;
  if (!typescript.isCallExpression(parent) || parent.arguments[0] !== literal) return false;
  const callee = parent.expression;
  if (typescript.isPropertyAccessExpression(callee))
    return (
      callee.name.text === 'resolve' &&
      typescript.isIdentifier(callee.expression) &&
      callee.expression.text === 'require'
    );
  return (
    callee.kind === typescript.SyntaxKind.ImportKeyword ||
    (typescript.isIdentifier(callee) && /^_*require$/.test(callee.text))
  );
}

function isScanned(
  typescript: TypeScript,
  literal: ts.StringLiteralLike,
  [parent, above]: readonly ts.Node[],
): boolean {
  const holder = typescript.isArrayLiteralExpression(parent!) ? above! : parent!;
  const isName = typescript.isPropertyAssignment(holder)
    ? holder.name !== literal && typescript.isIdentifier(holder.name) && SCAN_OPTIONS.includes(holder.name.text)
    : typescript.isCallExpression(holder) && /\bComponentScan$/.test(holder.expression.getText());
  // A folder of that name comes first, as it does in a run.
  return isName && !isFolder(path.resolve(path.dirname(literal.getSourceFile().fileName), literal.text));
}
