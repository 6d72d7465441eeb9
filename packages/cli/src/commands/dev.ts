import { messageOf } from '@vernal/boot';
import { compileOnChange, type Compiled } from '../project/compile';
import { openProject, type Project } from '../project/project';
import { typeScriptOf } from '../project/typescript-config';
import type { HostMessage } from '../running/host-protocol';
import { onInstall, uninstalled } from '../running/pending-install';
import { Standby, type StandbyOptions } from '../running/standby';
import { Supervisor } from '../running/supervisor';
import { watchFiles } from '../running/watched-files';
import { projectSettings } from '../settings/project-settings';
import { SCHEMA_FILE, schemaSources, writeSchema } from '../settings/schema-file';
import { say, shown } from '../terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** One Ctrl-C arrives twice under npm, which passes on what the terminal has already sent. */
const ECHO_MS = 500;

export async function dev(options: StandbyOptions): Promise<number> {
  const project = openProject(options);
  const supervisor = new Supervisor();
  const standby = new Standby(project, options);
  let compile: (() => Compiled) | undefined;
  let stopWaiting: (() => void) | undefined;
  let hasStarted = false;

  /** Without the security starter, say, the application would answer anyone. */
  const awaitsInstall = (): boolean => {
    const missing = uninstalled(project.root);
    if (missing.length === 0) {
      stopWaiting?.();
      stopWaiting = undefined;
    } else if (!stopWaiting) {
      say(`Waiting for the install of ${missing.join(', ')}. Until then the application does not run`);
      stopWaiting = onInstall(project.root, () => restart('node_modules'));
    }
    return missing.length > 0;
  };

  const restart = (reason: string): void => {
    if (!compile) return;
    try {
      if (awaitsInstall()) return void supervisor.replace(undefined);
      const compiled = compile();
      files.add(compiled.resources.classpath);
      say(hasStarted ? `Restarting, because ${reason} changed` : `Starting ${shown(compiled.entry)}`);
      hasStarted = true;
      void supervisor.replace(() => standby.start(compiled.entry, (report) => updateSchema(project, compiled, report)));
    } catch (error) {
      console.error(messageOf(error));
      say(hasStarted ? 'The application is left as it was. Waiting for changes' : 'Waiting for changes');
    }
  };

  const files = await watchFiles(project, (file) => restart(shown(file)));
  try {
    const stopCompiling = compileOnChange(project, (latest) => {
      compile = latest;
      restart('a source');
    });
    await interrupted(() => supervisor.kill());
    compile = undefined;
    stopCompiling();
  } finally {
    // At once, since a restart that is under way would otherwise open the port again.
    standby.close();
    await Promise.all([supervisor.replace(undefined), files.close()]);
  }
  return 0;
}

/** Only a project that has asked for a schema gets one. */
function updateSchema(project: Project, compiled: Compiled, { run, settings = [] }: HostMessage): void {
  if (!schemaSources(project.root)) return;
  try {
    const found = projectSettings(typeScriptOf(project, true), compiled, settings);
    if (writeSchema(project.root, found, !run?.hasStarted)) say(`Updated ${SCHEMA_FILE}`);
  } catch (error) {
    say(`Warning: ${SCHEMA_FILE} is left as it was. ${messageOf(error)}`);
  }
}

/** Resolves at the first signal. A later one calls `onInsisting`. */
function interrupted(onInsisting: () => void): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    const onSignal = (): void => {
      if (Date.now() - (firstAt ??= Date.now()) > ECHO_MS) onInsisting();
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
  });
}
