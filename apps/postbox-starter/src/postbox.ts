import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';

export interface Letter {
  readonly to: string;
  readonly text: string;
}

/** What applications inject. Being a class, it is its own token. */
export abstract class Postbox {
  abstract send(letter: Letter): Promise<void>;
}

export class PostboxBlockedError extends Error {
  constructor(
    readonly folder: string,
    cause: unknown,
  ) {
    super(`Cannot use ${folder}`, { cause });
  }
}

/** Writes each letter to a file. It knows nothing of Vernal, so it works and is tested without a context. */
export class FolderPostbox extends Postbox {
  constructor(private readonly folder: string) {
    super();
  }

  async open(): Promise<void> {
    await fs.mkdir(this.folder, { recursive: true }).catch((cause: unknown) => {
      throw new PostboxBlockedError(this.folder, cause);
    });
  }

  async send(letter: Letter): Promise<void> {
    await fs.writeFile(path.join(this.folder, `${randomUUID()}.json`), JSON.stringify(letter));
  }
}
