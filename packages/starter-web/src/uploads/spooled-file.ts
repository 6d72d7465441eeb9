import fs from 'node:fs';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { HttpContent } from '@vernal/boot';
import { reading } from '../arguments/validation';
import { MultipartFile } from '../http/multipart-file';

export interface Spool {
  readonly folder: string;
  /** A file of more bytes than this goes to the folder. */
  readonly threshold: number;
}

/** An upload in memory, or once it outgrows that, in a temporary file that only this user can read. */
export class SpooledFile extends MultipartFile {
  size = 0;
  readonly #charset: string;
  #chunks: Buffer[] = [];
  #file: string | undefined;
  #isDiscarded = false;

  constructor(
    readonly name: string,
    readonly originalFilename: string,
    readonly contentType: string,
    charset = 'utf-8',
  ) {
    super();
    this.#charset = charset;
  }

  async fill(source: AsyncIterable<Buffer>, { folder, threshold }: Spool): Promise<void> {
    let handle: fs.promises.FileHandle | undefined;
    try {
      for await (const chunk of source) {
        this.size += chunk.length;
        this.#chunks.push(chunk);
        if (this.size <= threshold) continue;
        handle ??= await fs.promises.open(
          (this.#file = path.join(folder, `upload-${crypto.randomUUID()}`)),
          'wx',
          0o600,
        );
        await handle.appendFile(Buffer.concat(this.#chunks.splice(0)));
      }
    } finally {
      await handle?.close();
    }
  }

  async discard(): Promise<void> {
    this.#isDiscarded = true;
    this.#chunks = [];
    if (this.#file) await fs.promises.rm(this.#file, { force: true });
  }

  async bytes(): Promise<Buffer> {
    const file = this.#source();
    return file ? fs.promises.readFile(file) : Buffer.concat(this.#chunks);
  }

  async text(charset = this.#charset): Promise<string> {
    const bytes = await this.bytes();
    return reading({ in: 'body', field: this.name }, () => HttpContent.decodeText(bytes, charset.toLowerCase()));
  }

  stream(): Readable {
    const { Readable } = require('node:stream') as typeof import('node:stream');
    const file = this.#source();
    return file ? fs.createReadStream(file) : Readable.from(this.#chunks, { objectMode: false });
  }

  async transferTo(target: string): Promise<void> {
    await fs.promises.mkdir(path.dirname(target), { recursive: true });
    // A copy would hand on the temporary file's mode.
    await fs.promises.writeFile(target, this.stream());
  }

  #source(): string | undefined {
    if (!this.#isDiscarded) return this.#file;
    throw new Error(
      `The upload "${this.name}" is gone, since its request has ended. Await what reads it, or copy it first.`,
    );
  }
}
