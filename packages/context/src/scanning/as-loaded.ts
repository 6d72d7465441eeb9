import fs from 'node:fs';
import { isInJest } from './test-runners';

const KEEPS_LINKS =
  process.env.NODE_PRESERVE_SYMLINKS === '1' ||
  /(?:^|\s)--preserve[-_]symlinks(?:\s|$)/.test(`${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`);

/** The path by which Node knows a module. Loading it by another would run it a second time. */
export function asLoaded(file: string): string {
  return KEEPS_LINKS && !isInJest() ? file : fs.realpathSync(file);
}
