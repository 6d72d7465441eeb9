import { VernalError, type LogLevel, type Problem } from '@vernal/core';

/** A logger's level: the one set for it, if any, and the one in force. */
export interface LoggerConfiguration {
  readonly name: string;
  readonly configuredLevel: LogLevel | undefined;
  readonly effectiveLevel: LogLevel;
}

/** Loggers whose level is set together. */
export interface LoggerGroup {
  readonly name: string;
  readonly members: readonly string[];
  readonly configuredLevel: LogLevel | undefined;
}

export const SEVERITY: Readonly<Record<LogLevel, number>> = { trace: 0, debug: 1, info: 2, warn: 3, error: 4, off: 5 };

const ROOT = 'root';

/** Reads a level in any case. `fatal` and `false` are what Spring's files say for `error` and `off`. */
export function parseLogLevel(text: string, origin?: Pick<Problem, 'details' | 'place'>): LogLevel {
  const word = String(text).trim().toLowerCase();
  if (word === 'fatal') return 'error';
  if (word === 'false') return 'off';
  if (Object.hasOwn(SEVERITY, word)) return word as LogLevel;
  throw new VernalError({
    code: 'LOG_LEVEL_INVALID',
    description: `${JSON.stringify(text)} is not a log level.`,
    ...origin,
    action: `Use one of ${Object.keys(SEVERITY).join(', ')}.`,
  });
}

/** A variable's name has neither case nor dashes, so `ORDER_SERVICE` has to find the logger `OrderService`. */
export function loggerKey(name: string): string {
  return name.replace(/[-_.[\]]/g, '').toLowerCase() || ROOT;
}

/** The levels that have been set, and what follows from them for any logger. */
export class LogLevels {
  /** Changes with every level, so that a logger knows when to ask again. */
  version = 0;
  private readonly configured = new Map<string, { name: string; level: LogLevel }>();
  private readonly groups = new Map<string, { name: string; members: readonly string[] }>();

  defineGroup(name: string, members: readonly string[]): void {
    this.groups.set(loggerKey(name), { name, members });
  }

  isGroup(name: string): boolean {
    return this.groups.has(loggerKey(name));
  }

  set(name: string, level: LogLevel | undefined): void {
    for (const logger of [name, ...(this.groups.get(loggerKey(name))?.members ?? [])]) {
      if (level === undefined) this.configured.delete(loggerKey(logger));
      else this.configured.set(loggerKey(logger), { name: logger, level });
    }
    this.version++;
  }

  effective(name: string): LogLevel {
    for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
      const level = this.own(name.slice(0, end));
      if (level) return level;
    }
    return this.own(ROOT) ?? 'info';
  }

  describe(name: string): LoggerConfiguration {
    const effectiveLevel = this.effective(name);
    if (loggerKey(name) === ROOT) return { name: 'ROOT', configuredLevel: effectiveLevel, effectiveLevel };
    return { name, configuredLevel: this.own(name), effectiveLevel };
  }

  /** The root, then by name: the given loggers, their ancestors, and whatever else has a level. */
  describeAll(loggers: Iterable<string>): LoggerConfiguration[] {
    const names = new Set<string>();
    for (const name of loggers) {
      for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) names.add(name.slice(0, end));
    }
    const listed = new Set([...names].map(loggerKey));
    for (const [key, { name }] of this.configured) {
      if (!listed.has(key) && !this.groups.has(key)) names.add(name);
    }
    const others = [...names].filter((name) => loggerKey(name) !== ROOT).sort();
    return [ROOT, ...others].map((name) => this.describe(name));
  }

  /** The names with a level that none of the loggers is at or below. */
  unusedBy(loggers: Iterable<string>): string[] {
    const used = [...loggers].map(loggerKey);
    return [...this.configured].flatMap(([key, { name }]) => (used.some((each) => each.startsWith(key)) ? [] : [name]));
  }

  describeGroups(): LoggerGroup[] {
    return [...this.groups.values()].map((group) => ({ ...group, configuredLevel: this.own(group.name) }));
  }

  private own(name: string): LogLevel | undefined {
    return this.configured.get(loggerKey(name))?.level;
  }
}
