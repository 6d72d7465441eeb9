import fs from 'node:fs';
import { VernalError } from '@vernal/core';
import { decodeText } from './decode-text';

const TEXT_LIMIT_MB = 10;

/** A file that a location names. It need not exist. */
export class FileResource {
  readonly #onWarning: ((message: string) => void) | undefined;

  constructor(
    /** Absolute. */
    readonly path: string,
    /** Such as `shift_jis`. Without it, {@link FileResource.readText} detects the encoding. */
    readonly encoding?: string,
    /** Told when the text may have been misread. Without it, that is a warning of the process. */
    onWarning?: (message: string) => void,
  ) {
    this.#onWarning = onWarning;
  }

  /** Whether there is something to read. A folder does not count. */
  exists(): boolean {
    return statOf(this.path)?.isDirectory() === false;
  }

  readBytes(): Buffer {
    try {
      return fs.readFileSync(this.path);
    } catch (cause) {
      throw unreadable(this.path, cause);
    }
  }

  /** Reads UTF-8 or UTF-16, else Windows-1252 with a warning, and drops a byte-order mark. Refuses more than 10 MB. */
  readText(): string {
    if ((statOf(this.path)?.size ?? 0) > TEXT_LIMIT_MB * 2 ** 20) {
      throw new VernalError({
        code: 'FILE_TOO_LARGE',
        description: `The file is larger than ${TEXT_LIMIT_MB} MB, the limit for text that Vernal reads.`,
        place: { file: this.path },
        action: 'Split it, or keep bulk data in a file that the application reads itself.',
      });
    }
    const { text, doubt } = decodeText(this.readBytes(), this.path, this.encoding);
    if (doubt && this.#onWarning) this.#onWarning(doubt);
    else if (doubt) process.emitWarning(doubt);
    return text;
  }

  toString(): string {
    return this.path;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() === true;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() === true;
}

/** A path that may not be looked at is an error: taking it for absent would silently drop its settings. */
function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw unreadable(path, cause);
  }
}

function unreadable(file: string, cause: unknown): VernalError {
  const { code = 'unknown reason' } = cause as NodeJS.ErrnoException;
  const isMissing = code === 'ENOENT' || code === 'ENOTDIR';
  return new VernalError({
    code: 'FILE_UNREADABLE',
    description: isMissing ? `${file} does not exist.` : `${file} cannot be read (${code}).`,
    action: isMissing
      ? 'Create the file, or correct its location.'
      : 'Check that it is a file that this user may read.',
    cause,
  });
}
