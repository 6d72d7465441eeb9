import fs from 'node:fs';
import path from 'node:path';
import { ResourceLoader } from '@vernal/context';
import { FileScanner } from '@vernal/context/internal';
import type ts from 'typescript';
import { isFile } from '../folders';
import { TABLE_FILE } from '../runtime/bundle-table';
import { say, shown } from '../terminal';
import { entryFileOf } from './entry-file';
import { aliasTransformers } from './path-aliases';
import type { Project } from './project';
import { removeStaleOutput } from './stale-output';
import { compileFailure, readConfig, typeScriptOf, type TypeScript } from './typescript-config';

/** A project's JavaScript, ready to run. */
export interface Compiled {
  readonly entry: string;
  /** The folder that holds it all. */
  readonly folder: string;
  /** Those of the entry file's application, where a package has several. */
  readonly resources: ResourceLoader;
  /** Missing for plain JavaScript. */
  readonly types?: { readonly typescript: TypeScript; readonly program: ts.Program };
}

/** Enough for an editor to finish a save. The compiler would wait for 250 ms. */
const SETTLE_MS = 25;

/** Type-checks the project and writes its output where its tsconfig says. */
export function compile(project: Project): Compiled {
  if (!project.tsconfig) return plainJavaScript(project);
  say(`Compiling with ${shown(project.tsconfig)}`);
  const typescript = typeScriptOf(project);
  const { config } = readConfig(typescript, project);
  const builder = typescript.createEmitAndSemanticDiagnosticsBuilderProgram(
    config.fileNames,
    config.options,
    typescript.createIncrementalCompilerHost(config.options),
    undefined,
    typescript.getConfigFileParsingDiagnostics(config),
    config.projectReferences,
  );
  return emit(typescript, builder, project);
}

/** Calls back at once and after each change to the sources or the tsconfig. Returns the function that ends that. */
export function compileOnChange(project: Project, onChange: (compile: () => Compiled) => void): () => void {
  if (!project.tsconfig) {
    onChange(() => plainJavaScript(project));
    return () => undefined;
  }
  say(`Compiling with ${shown(project.tsconfig)}`);
  const typescript = typeScriptOf(project);
  const host = typescript.createWatchCompilerHost(
    project.tsconfig,
    readConfig(typescript, project).overrides,
    typescript.sys,
    typescript.createEmitAndSemanticDiagnosticsBuilderProgram,
    undefined,
    () => undefined,
  );
  host.afterProgramCreate = (builder) => onChange(() => emit(typescript, builder, project));
  // By default the compiler would end the process, while an editor is replacing the tsconfig.
  host.onUnRecoverableConfigFileDiagnostic = (diagnostic) => say(compileFailure(typescript, [diagnostic]).message);
  // Closing the watch leaves the timer of a change that has just been seen, which would then open it again.
  const timers = new Set<NodeJS.Timeout>();
  host.setTimeout = (callback, ms, ...args: unknown[]) => {
    const timer = setTimeout(() => timers.delete(timer) && callback(...args), Math.min(ms, SETTLE_MS));
    timers.add(timer);
    return timer;
  };
  host.clearTimeout = (timer: NodeJS.Timeout) => timers.delete(timer) && clearTimeout(timer);
  const watch = typescript.createWatchProgram(host);
  return () => {
    watch.close();
    for (const timer of timers) clearTimeout(timer);
  };
}

function emit(typescript: TypeScript, builder: ts.BuilderProgram, project: Project): Compiled {
  const refuse = (diagnostics: readonly ts.Diagnostic[]): void => {
    const errors = diagnostics.filter(({ category }) => category === typescript.DiagnosticCategory.Error);
    if (errors.length > 0) throw compileFailure(typescript, typescript.sortAndDeduplicateDiagnostics(errors));
  };
  refuse([...builder.getConfigFileParsingDiagnostics(), ...builder.getSyntacticDiagnostics()]);
  refuse([...builder.getOptionsDiagnostics(), ...builder.getGlobalDiagnostics(), ...builder.getSemanticDiagnostics()]);

  const program = builder.getProgram();
  const options = program.getCompilerOptions();
  const fileNames = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .map(({ fileName }) => fileName);
  const planned = new Map(
    fileNames.map((source) => [
      source,
      typescript.getOutputFileNames({ options, fileNames, errors: [] }, source, false)[0],
    ]),
  );
  const written = [...planned].flatMap(([source, output = '']) =>
    /\.[cm]?js$/.test(output) ? [{ source, output }] : [],
  );
  const aliases = aliasTransformers(typescript, program, (source) => planned.get(source));
  refuse(builder.emit(undefined, undefined, undefined, undefined, aliases).diagnostics);
  // The builder writes only what has changed, and does not know that someone has cleaned up.
  if (!written.every(({ output }) => isFile(output)))
    refuse(program.emit(undefined, undefined, undefined, undefined, aliases).diagnostics);
  const outputs = new Map(
    written
      .filter(({ output }) => isFile(output))
      .map(({ source, output }) => [path.resolve(source), fs.realpathSync(output)]),
  );
  removeStaleOutput(options.outDir!, new Set(outputs.values()));
  const result = compiled(project, entryFileOf(project, outputs), fs.realpathSync(options.outDir!));
  return { ...result, types: { typescript, program } };
}

function compiled({ root }: Project, entry: string, folder: string): Compiled {
  const own = ResourceLoader.forApplication(entry);
  const classpath = own.applicationRoot === root ? own.classpath : undefined;
  return { entry, folder, resources: new ResourceLoader({ applicationRoot: root, workingDirectory: root, classpath }) };
}

function plainJavaScript(project: Project): Compiled {
  const { root } = project;
  const builds = fs.readdirSync(root).filter((name) => isFile(path.join(root, name, TABLE_FILE)));
  const files = new FileScanner().list({ folder: root, from: undefined, ignore: builds });
  const entry = entryFileOf(project, new Map(files.map((file) => [file, file])));
  const [top, ...rest] = path.relative(root, entry).split(path.sep);
  return compiled(project, entry, rest.length > 0 && top !== '..' ? path.join(root, top!) : path.dirname(entry));
}
