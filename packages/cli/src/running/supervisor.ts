import { say } from '../terminal';
import type { ApplicationProcess } from './application-process';

/** Keeps at most one process running. The old one has ended, and freed its port, before the new one starts. */
export class Supervisor {
  #running: ApplicationProcess | undefined;
  #next: (() => ApplicationProcess) | undefined;
  #turn = Promise.resolve();

  /** Of the requests that arrive during one stop, only the last is carried out. */
  replace(start: (() => ApplicationProcess) | undefined): Promise<void> {
    this.#next = start;
    return (this.#turn = this.#turn.then(() => this.#advance(start)));
  }

  kill(): void {
    this.#running?.kill();
  }

  async #advance(start: (() => ApplicationProcess) | undefined): Promise<void> {
    if (this.#next !== start) return;
    const old = this.#running;
    if (old) await old.stop();
    this.#running = undefined;
    if (!start || this.#next !== start) return;
    const started = (this.#running = start());
    void started.ended.then((code) => {
      if (this.#next !== start) return;
      say(`The application ${code === 0 ? 'has finished' : `ended (${code})`}. Waiting for changes`);
    });
  }
}
