import path from 'node:path';
import type { Environment } from '@vernal/context';
import { logEvent, type LogEvent } from './log-event';
import { appenderTo } from './log-file';
import { LoggingSystem } from './logging-system';
import { writeToStandardOutput } from './standard-output';
import { STRUCTURED_LAYOUTS, structuredFormat } from './structured-format';
import { textFormat, type LogFormat } from './text-format';

/** Writes to standard output and, when asked, to a file. It buffers nothing, so an exit loses nothing. */
export class DefaultLoggingSystem extends LoggingSystem {
  #consoleFormat: LogFormat | undefined;
  #file: { readonly format: LogFormat; readonly append: (text: string) => void } | undefined;

  override initialize(environment: Environment): void {
    this.#consoleFormat = structured(environment, 'console') ?? textFormat(usesColour(environment));
    super.initialize(environment);

    const name = fileNameOf(environment);
    const warn = (message: string): void => this.#print(logEvent('warn', 'vernal.logging', message, undefined));
    this.#file = name
      ? { format: structured(environment, 'file') ?? textFormat(false), append: appenderTo(name, warn) }
      : undefined;
  }

  protected write(event: LogEvent): void {
    this.#print(event);
    this.#file?.append(this.#file.format(event));
  }

  #print(event: LogEvent): void {
    this.#consoleFormat ??= textFormat(usesColour());
    writeToStandardOutput(this.#consoleFormat(event));
  }
}

function fileNameOf(environment: Environment): string | undefined {
  const name = environment.getProperty('logging.file.name');
  if (name) return name;
  const folder = environment.getProperty('logging.file.path');
  return folder && path.join(folder, 'spring.log');
}

function structured(environment: Environment, output: 'console' | 'file'): LogFormat | undefined {
  const layout = environment.getProperty(`logging.structured.format.${output}`, STRUCTURED_LAYOUTS);
  return layout && structuredFormat(layout, environment.getProperty('spring.application.name'));
}

/** Whether standard output is to be coloured: by `spring.output.ansi.enabled`, else by where it leads. */
export function usesColour(environment?: Environment): boolean {
  const mode = environment?.getProperty('spring.output.ansi.enabled', ['always', 'never', 'detect']) ?? 'detect';
  if (mode !== 'detect') return mode === 'always';
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process.stdout.isTTY === true && TERM !== 'dumb';
}
