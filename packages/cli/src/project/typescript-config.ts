import { createRequire } from 'node:module';
import path from 'node:path';
import { VernalError } from '@vernal/core';
import type ts from 'typescript';
import { isInside, writeFile } from '../folders';
import { say } from '../terminal';
import { installedPackage, readPackageJson } from './package-json';
import type { Project } from './project';

export type TypeScript = typeof ts;

/** For a project whose tsconfig writes no JavaScript, or writes it among the sources. */
const SPARE_FOLDER = '.vernal';
/** "Decorators are not valid here." */
const MISPLACED_DECORATOR = 1206;

/** The project's own compiler, where that has a JavaScript API. */
export function typeScriptOf({ root }: Project, isQuiet = false): TypeScript {
  const folder = installedPackage('typescript', root);
  const version = folder && readPackageJson(folder).version;
  if (version && parseInt(version) < 7)
    return createRequire(path.join(root, 'package.json'))('typescript') as TypeScript;
  const spare = require('typescript') as TypeScript;
  const reason = version ? `TypeScript ${version} has no JavaScript API` : 'The project has no TypeScript';
  if (!isQuiet) say(`${reason}, so TypeScript ${spare.version} compiles it`);
  return spare;
}

/** The project's tsconfig, and what must differ from it for Node to run the output. */
export function readConfig(
  typescript: TypeScript,
  project: Project,
): { config: ts.ParsedCommandLine; overrides: ts.CompilerOptions } {
  const parse = (overrides: ts.CompilerOptions): ts.ParsedCommandLine =>
    typescript.getParsedCommandLineOfConfigFile(project.tsconfig!, overrides, {
      ...typescript.sys,
      onUnRecoverableConfigFileDiagnostic(diagnostic) {
        throw compileFailure(typescript, [diagnostic]);
      },
    })!;
  const overrides = overridesOf(typescript, project, parse({}));
  return { config: parse(overrides), overrides };
}

function overridesOf(typescript: TypeScript, project: Project, written: ts.ParsedCommandLine): ts.CompilerOptions {
  const { outDir, noEmit, emitDeclarationOnly, module, inlineSourceMap, allowImportingTsExtensions } = written.options;
  const { ModuleKind } = typescript;
  const overrides: ts.CompilerOptions = { noEmit: false, emitDeclarationOnly: false, sourceMap: !inlineSourceMap };
  if (allowImportingTsExtensions) overrides.rewriteRelativeImportExtensions = true;
  if (outDir && !noEmit && !emitDeclarationOnly && !isInside(project.root, outDir)) return overrides;

  overrides.outDir = path.join(project.root, SPARE_FOLDER);
  writeFile(path.join(overrides.outDir, '.gitignore'), '*\n');
  // Such a tsconfig was written for a runner or a bundler, which needs no root and picks the module format itself.
  overrides.rootDir = written.options.rootDir ?? project.root;
  const writesImports =
    module === ModuleKind.Preserve || (module! >= ModuleKind.ES2015 && module! <= ModuleKind.ESNext);
  if (writesImports && project.manifest.type !== 'module') {
    Object.assign(overrides, { module: ModuleKind.CommonJS, verbatimModuleSyntax: false });
  }
  return overrides;
}

export function compileFailure(typescript: TypeScript, errors: readonly ts.Diagnostic[]): VernalError {
  const format = process.stderr.isTTY ? typescript.formatDiagnosticsWithColorAndContext : typescript.formatDiagnostics;
  const text = format(errors, {
    getCurrentDirectory: () => process.cwd(),
    getCanonicalFileName: (name) => name,
    getNewLine: () => '\n',
  });
  const usual = errors.length > 1 ? `Correct these ${errors.length} errors.` : 'Correct this error.';
  const isOnParameter = ({ code, file, start }: ts.Diagnostic): boolean =>
    code === MISPLACED_DECORATOR && /[(,]$/.test(file!.text.slice(0, start).trimEnd());
  return new VernalError({
    code: 'COMPILE_FAILED',
    description: `The project does not compile.\n\n${text}`,
    action: errors.some(isOnParameter)
      ? 'For decorators on parameters, set "experimentalDecorators" and "emitDecoratorMetadata" in tsconfig.json.'
      : usual,
  });
}
