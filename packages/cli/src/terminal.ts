import path from 'node:path';

/** Progress goes to standard error, so that standard output holds only a command's result. */
export function say(message: string): void {
  process.stderr.write(`[vernal] ${message}\n`);
}

/** A path as the user would type it. */
export function shown(file: string): string {
  const relative = path.relative(process.cwd(), file) || '.';
  return relative.startsWith(path.join('..', '..')) ? file : relative;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
