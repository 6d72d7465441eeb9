import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '@vernal/context';
import { VernalError } from '@vernal/core';

/** A file that is opened for each event, so that it holds no handle and may be rotated at any time. */
export class LogFile {
  private readonly file: string;
  private failing = false;

  /** `onFailure` hears of the first of each run of failed writes. */
  constructor(
    name: string,
    private readonly onFailure: (message: string) => void,
  ) {
    this.file = path.resolve(name);
    try {
      mkdirSync(path.dirname(this.file), { recursive: true });
      appendFileSync(this.file, '');
    } catch (cause) {
      throw new VernalError({
        code: 'LOG_FILE_UNWRITABLE',
        description: `The log file ${this.file} cannot be written.`,
        details: [['Reason', messageOf(cause)]],
        action: 'Set logging.file.name to a file that this process may write.',
        cause,
      });
    }
  }

  append(text: string): void {
    try {
      appendFileSync(this.file, text);
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.onFailure(`The log file ${this.file} is missing events: ${messageOf(error)}`);
      this.failing = true;
    }
  }
}
