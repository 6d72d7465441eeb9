import { Command, CommanderError, Option } from 'commander';
import type { BuildOptions } from './commands/build';
import type { CheckOptions } from './commands/check';
import type { DbOptions } from './commands/db';
import type { InspectOptions } from './commands/inspect';
import type { NewOptions } from './commands/new';
import type { InstallOptions } from './installing/install';
import type { ProjectOptions } from './project/project';
import type { RunOptions } from './running/application-process';
import type { StandbyOptions } from './running/standby';
import { starterList, STARTERS } from './scaffolding/starters';
import { adviseOnUsage } from './usage-advice';

const USAGE_ERROR = 2;

/** Runs the `vernal` command with these arguments. Resolves to the exit code: 0, 1 for a failure, 2 for wrong usage. */
export async function main(args: readonly string[]): Promise<number> {
  let code = 0;
  try {
    const vernal = program((result) => (code = result));
    const advice = adviseOnUsage(args);
    if (advice) vernal.error(`error: ${advice}`);
    await vernal.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE_ERROR;
    const { failureReport } = require('@vernal/boot/internal') as typeof import('@vernal/boot/internal');
    // The system's own errors, such as a folder that cannot be written, say enough.
    console.error(error instanceof Error && 'syscall' in error ? `error: ${error.message}` : failureReport(error));
    return 1;
  }
}

// Each command is loaded when it runs, so that help does not wait for a compiler.
function program(finish: (code: number) => void): Command {
  const vernal = new Command('vernal')
    .description('Creates, runs, checks and bundles Vernal applications.')
    .version((require('../package.json') as { version: string }).version, '-v, --version')
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();

  const creating = vernal
    .command('new')
    .description('Write a small project with a test, ready for npm install. On a terminal, it asks for starters.')
    .argument('[folder]', "a new or empty folder, whose name becomes the project's")
    .action(async (folder: string | undefined, options: NewOptions) => {
      const mayAsk = process.stdin.isTTY && process.stderr.isTTY && Object.keys(options).length === 0;
      if (folder === undefined && !mayAsk) creating.error("error: missing required argument 'folder'");
      finish(await (await import('./commands/new.js')).createProject(folder, options, mayAsk));
    });
  for (const { name, summary, needsWeb } of STARTERS)
    creating.option(`--${name}`, `with ${summary}${needsWeb ? ' (implies --web)' : ''}`);
  const servers = STARTERS.filter(({ name, needsWeb }) => needsWeb ?? name.startsWith('web')).map(({ name }) => name);
  creating.addOption(new Option('--job', 'with no web server, and without asking').conflicts(servers));

  installing(vernal.command('add'))
    .description('Install starters, with what they need and a commented block of their settings.')
    .argument('<starters...>', 'as listed below')
    .addHelpText('after', `\nStarters:\n${starterList().replace(/^/gm, '  ')}`)
    .showHelpAfterError()
    .action(async (names: string[], options: InstallOptions) => {
      finish((await import('./commands/add.js')).add(names, options));
    });

  installing(vernal.command('upgrade'))
    .description('Move the project to the Vernal that this command belongs to.')
    .action(async (options: InstallOptions) => {
      finish((await import('./commands/upgrade.js')).upgrade(options));
    });

  running(vernal.command('dev'))
    .description('Compile and run, and restart when a source or the configuration changes.')
    .option('--node-option <option>', 'an option for Node, as in --node-option=--inspect', collect)
    .option('--no-standby', 'keep no process ready with the libraries loaded')
    .action(async (args: string[], options: StandbyOptions) => {
      finish(await (await import('./commands/dev.js')).dev({ ...options, args }));
    });

  running(vernal.command('check'))
    .description('Verify the types, the wiring and the configuration, without making ordinary beans or opening a port.')
    .option('--strict', 'fail on warnings too')
    .action(async (args: string[], options: CheckOptions) => {
      finish(await (await import('./commands/check.js')).check({ ...options, args }));
    });

  running(vernal.command('schema'))
    .description('Write application.schema.json, with which editors complete and check application.yml.')
    .action(async (args: string[], options: RunOptions) => {
      finish(await (await import('./commands/schema.js')).schema({ ...options, args }));
    });

  running(vernal.command('inspect'))
    .description('Make the beans without starting any, and show them in load order, and the routes.')
    .addOption(
      new Option('-f, --format <format>', 'by default text, or as the name given to --out ends').choices([
        'text',
        'html',
        'json',
        'mermaid',
      ]),
    )
    .option('-o, --out <file>', 'write to a file')
    .option('--dry-run', 'make no ordinary bean, and so show no order, times or routes')
    .option('--show-values', 'include the values of properties, except secrets')
    .action(async (args: string[], options: InspectOptions) => {
      finish(await (await import('./commands/inspect.js')).inspect({ ...options, args }));
    });

  onProject(vernal.command('compile'))
    .description('Compile as tsc would, and delete the output of sources that are gone.')
    .action(async (options: ProjectOptions) => {
      finish((await import('./commands/compile.js')).compileProject(options));
    });

  onProject(vernal.command('build'))
    .description('Bundle the application into a folder that runs without its sources and node_modules.')
    .option('-o, --out <folder>', 'where to write it (default: build)')
    .option('--external <package>', 'copy a package instead of bundling it; may be repeated', collect)
    .option('--scan <folder>', 'a further folder that the application may scan; may be repeated', collect)
    .action(async (options: BuildOptions) => {
      finish(await (await import('./commands/build.js')).build(options));
    });

  const database = vernal.command('db').description("Work on the project's database and its migrations.");
  const onDatabase = (name: 'repair' | 'types'): Command =>
    configured(database.command(name))
      .option('--project <path>', "the project's folder (default: the working directory)")
      .action(async (args: string[], options: DbOptions) => {
        finish((await import('./commands/db.js')).db(name, { ...options, args }));
      });
  onDatabase('repair').description('Accept edits of applied migrations, and let one that stopped half-way run again.');
  onDatabase('types')
    .description('Write the Schema interface that the migrations give.')
    .option('-o, --out <file>', 'where to write it (default: src/schema.ts)')
    .option('--camel-case', 'with the names that CamelCasePlugin takes')
    .option('--from-database', 'describe the configured database as it is')
    .option('--check', 'write nothing, and fail unless the file is up to date');
  return vernal;
}

function onProject(command: Command): Command {
  return command
    .option('--project <path>', "the project's folder or tsconfig file (default: the working directory)")
    .option('--entry <file>', 'the file that runs the application (default: found in the sources)');
}

function installing(command: Command): Command {
  return command
    .option('--project <path>', "the project's folder (default: the working directory)")
    .option('--no-install', 'change the files, and do not run the package manager');
}

function running(command: Command): Command {
  return configured(onProject(command));
}

function configured(command: Command): Command {
  return command
    .argument('[arguments...]', 'for the application, after --, as in -- --server.port=9000')
    .option('--profiles, --profile <names>', 'the active profiles, with commas or repeated', collect);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
