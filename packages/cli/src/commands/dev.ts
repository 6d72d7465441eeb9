import { messageOf } from '@vernal/boot';
import { compileOnChange, type Compiled } from '../project/compile';
import { openProject } from '../project/project';
import { ApplicationProcess, type RunOptions } from '../running/application-process';
import { Supervisor } from '../running/supervisor';
import { watchFiles } from '../running/watched-files';
import { say, shown } from '../terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** One Ctrl-C arrives twice under npm, which passes on what the terminal has already sent. */
const ECHO_MS = 500;

export async function dev(options: RunOptions): Promise<number> {
  const project = openProject(options);
  const supervisor = new Supervisor();
  let compile: (() => Compiled) | undefined;
  let hasStarted = false;

  const restart = (reason: string): void => {
    if (!compile) return;
    try {
      const { entry, resources } = compile();
      files.add(resources.classpath);
      say(hasStarted ? `Restarting, because ${reason} changed` : `Starting ${shown(entry)}`);
      hasStarted = true;
      void supervisor.replace(() => new ApplicationProcess(project, entry, options));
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
    await files.close();
  }
  await supervisor.replace(undefined);
  return 0;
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
