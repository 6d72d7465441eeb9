import fs from 'node:fs';
import path from 'node:path';
import type { Project } from '../project/project';
import { ApplicationProcess, type RunOptions } from './application-process';
import type { HostMessage } from './host-protocol';
import { INSTALLED } from './watched-files';

/** A debugger's port is taken while the old process runs, and what these load may act at once. */
const ACTS_EARLY = /(^|\s)(--inspect|--require|--import|--(experimental-)?loader|--env-file|-r\b)/;

export interface StandbyOptions extends RunOptions {
  readonly standby?: boolean;
}

interface Spare {
  readonly process: ApplicationProcess;
  readonly entry: string;
  readonly libraries: readonly string[];
  readonly stamp: string;
}

/** Starts the application's processes. While one runs, the next has loaded its libraries and waits. */
export class Standby {
  #spare: Spare | undefined;
  #libraries: readonly string[] = [];
  #isOn: boolean;

  constructor(
    private readonly project: Project,
    private readonly options: StandbyOptions,
  ) {
    const { standby = true, nodeOption = [] } = options;
    this.#isOn = standby && !ACTS_EARLY.test([...nodeOption, process.env.NODE_OPTIONS ?? ''].join(' '));
  }

  start(entry: string, onReport: (message: HostMessage) => void): ApplicationProcess {
    const spare = this.#spare;
    const fits = spare?.entry === entry && spare.process.isAlive && spare.stamp === this.#stampOf(spare.libraries);
    if (!fits) spare?.process.kill();
    this.#spare = undefined;
    const started = fits ? spare.process : this.#spawn(entry, undefined);
    started.onMessage = (message) => {
      if (!message.run) return;
      // A start that has failed may not have come as far as the libraries.
      if (message.run.hasStarted || this.#libraries.length === 0) this.#libraries = message.run.libraries;
      this.#prepare(entry);
      onReport(message);
    };
    started.release();
    return started;
  }

  close(): void {
    this.#isOn = false;
    this.#spare?.process.kill();
  }

  #prepare(entry: string): void {
    if (!this.#isOn || this.#spare) return;
    const libraries = this.#libraries;
    this.#spare = { entry, libraries, stamp: this.#stampOf(libraries), process: this.#spawn(entry, libraries) };
  }

  #spawn(entry: string, preloads: readonly string[] | undefined): ApplicationProcess {
    return new ApplicationProcess(this.project, entry, this.options, { preloads });
  }

  #stampOf(libraries: readonly string[]): string {
    const files = [...INSTALLED.map((name) => path.join(this.project.root, name)), ...libraries];
    return files.map((file) => fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs).join();
  }
}
