import { spawn, type ChildProcess } from 'node:child_process';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { OWN_FOLDER } from '../folders';
import type { Project, ProjectOptions } from '../project/project';
import { GATE, TASK_VARIABLE, type Examination, type HostMessage, type HostTask } from './host-protocol';

/** The options of the commands that run the application. */
export interface RunOptions extends ProjectOptions {
  readonly profile?: readonly string[];
  /** For the application. */
  readonly args: readonly string[];
  /** For Node. */
  readonly nodeOption?: readonly string[];
}

export interface Purpose {
  /** Without one, the application runs. */
  readonly examination?: Examination;
  /** It loads these files, and then waits to be released. */
  readonly preloads?: readonly string[];
}

/** Longer than the default for one phase of a shutdown. */
const PATIENCE_MS = 40_000;
const HAS_GROUPS = process.platform !== 'win32';

/** The application, in a process group of its own: only we signal it, and whatever it starts ends with it. */
export class ApplicationProcess {
  /** Resolves to the exit code, or to the name of the signal. */
  readonly ended: Promise<number | string>;
  message: HostMessage = {};
  onMessage: ((message: HostMessage) => void) | undefined;
  readonly #child: ChildProcess;
  readonly #gate: Writable | undefined;
  #hasEnded = false;

  constructor(project: Project, entry: string, options: RunOptions, { examination, preloads }: Purpose) {
    const { profile = [], args, nodeOption = [] } = options;
    const task: HostTask = { examination, boot: project.boot, standsBy: preloads !== undefined };
    const host = ['--require', path.join(OWN_FOLDER, 'dist', 'entries', 'host.js')];
    // An entry file may pass arguments of its own, and would then not see one of ours.
    const profiles = profile.length > 0 ? { SPRING_PROFILES_ACTIVE: profile.join(',') } : {};
    const isRun = examination === undefined;
    const node = [...(isRun ? ['--enable-source-maps'] : []), ...nodeOption, ...host];
    this.#child = spawn(process.execPath, [...node, entry, ...args], {
      cwd: project.root,
      env: { ...process.env, ...profiles, [TASK_VARIABLE]: JSON.stringify(task) },
      // Where the command has a result to print, the application's output must not mix with it.
      stdio: isRun ? ['inherit', 'inherit', 'inherit', 'ipc', preloads ? 'pipe' : 'ignore'] : ['ignore', 2, 2, 'ipc'],
      detached: HAS_GROUPS,
    });
    this.#gate = preloads && (this.#child.stdio[GATE] as Writable);
    // A process that has died is noticed by its exit.
    this.#gate?.on('error', () => undefined).write(`${JSON.stringify(preloads)}\n`);
    this.#child.on('message', (message: HostMessage | null) => {
      this.message = message ?? {};
      this.onMessage?.(this.message);
    });
    const disconnected = new Promise((resolve) => this.#child.once('disconnect', resolve));
    this.ended = new Promise((resolve, reject) => {
      this.#child.once('error', reject).once('exit', (code, signal) => {
        this.kill();
        this.#hasEnded = true;
        // A last message may still be on its way.
        void disconnected.then(() => resolve(code ?? signal!));
      });
    });
  }

  get isAlive(): boolean {
    return !this.#hasEnded;
  }

  /** Lets a process that stands by run the application. */
  release(): void {
    this.#gate?.end('\n');
  }

  /** Lets the application shut down as it would on SIGTERM, and kills it if that hangs. */
  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.kill(), PATIENCE_MS);
    await this.ended.finally(() => clearTimeout(timer));
  }

  kill(): void {
    const { pid } = this.#child;
    if (pid === undefined || this.#hasEnded) return;
    try {
      process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
    } catch {
      // Nothing is left of the group.
    }
  }
}
