import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { messageOf, VernalError } from '@vernal/context';

/**
 * Gives the function that appends to a file. It opens the file for each event, so that it holds no handle and the file
 * may be rotated at any time. `onFailure` hears of the first of each run of failed writes.
 */
export function appenderTo(name: string, onFailure: (message: string) => void): (text: string) => void {
  const file = path.resolve(name);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    appendFileSync(file, '');
  } catch (cause) {
    throw new VernalError({
      code: 'LOG_FILE_UNWRITABLE',
      description: `The log file ${file} cannot be written.`,
      details: [['Reason', messageOf(cause)]],
      action: 'Set logging.file.name to a file that this process may write.',
      cause,
    });
  }
  let isFailing = false;
  return (text) => {
    try {
      appendFileSync(file, text);
      isFailing = false;
    } catch (error) {
      if (!isFailing) onFailure(`The log file ${file} is missing events: ${messageOf(error)}`);
      isFailing = true;
    }
  };
}
