import type { LogEvent } from './log-event';
import { printable } from './printable';

/** Turns an event into whole lines. */
export type LogFormat = (event: LogEvent) => string;

type Paint = (text: string) => string;
type Palette = Record<LogEvent['level'] | 'faint' | 'name', Paint>;

const NAME_WIDTH = 20;
/** Starts every line but an event's first, so that logged text cannot pass for another event. */
const GUTTER = '    | ';

/** Lines for people to read. */
export function textFormat(coloured: boolean): LogFormat {
  const palette = coloured ? colours() : undefined;
  const paint = (role: keyof Palette, text: string): string => (palette ? palette[role](text) : text);
  return ({ time, level, logger, message, fields, error, trace }) => {
    const [first = '', ...rest] = linesOf(message);
    if (error) {
      rest.push(...linesOf(error.stack));
      if (pairs(error.fields)) rest.push(pairs(error.fields));
    }
    const head = [
      paint('faint', time.toISOString()),
      paint(level, level.toUpperCase().padStart(5)),
      ...(trace ? [paint('faint', `[${trace.traceId}${trace.requestId ? ` ${trace.requestId}` : ''}]`)] : []),
      paint('name', printable(logger).padEnd(NAME_WIDTH)),
      paint('faint', ':'),
      first,
    ];
    const details = pairs(fields);
    if (details) head.push(paint('faint', details));
    return `${head.join(' ')}\n${rest.map((line) => `${paint('faint', GUTTER)}${line}\n`).join('')}`;
  };
}

function colours(): Palette {
  const { createColors } = require('picocolors') as typeof import('picocolors');
  const { blue, cyan, dim, gray, green, red, yellow } = createColors(true);
  return { trace: gray, debug: blue, info: green, warn: yellow, error: red, faint: dim, name: cyan };
}

function linesOf(text: string): string[] {
  return text.trimEnd().split(/\r?\n/).map(printable);
}

function pairs(fields: LogEvent['fields']): string {
  const defined = Object.entries(fields).filter(([, value]) => value !== undefined);
  return printable(defined.map(([name, value]) => `${word(name)}=${word(value)}`).join(' '));
}

function word(value: unknown): string {
  return typeof value === 'string' && /^[^\s"=]+$/.test(value) ? value : JSON.stringify(value);
}
