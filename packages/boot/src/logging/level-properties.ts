import type { Environment } from '@vernal/context';
import { FoundProperty, stateOf } from '@vernal/context/internal';
import { loggerKey, parseLogLevel, type LogLevels } from './log-levels';

/** Whether `debug` or `trace` is on. A variable such as `DEBUG=express:*` is meant for another library, and is not. */
function isSwitchedOn(environment: Environment, name: 'debug' | 'trace'): boolean {
  const { reader } = stateOf(environment);
  const found = reader.find(name);
  if (!found) return false;
  const value = reader.resolve(found, true).resolved.trim();
  return value === '' ? !found.source.holdsVariables && found.value === '' : /^(true|on|yes|1)$/i.test(value);
}

/** Applies `debug`, `trace`, `logging.group.*` and `logging.level.*`. */
export function configureLevels(levels: LogLevels, environment: Environment): void {
  const { reader } = stateOf(environment);
  if (isSwitchedOn(environment, 'debug')) levels.set('vernal', 'debug');
  if (isSwitchedOn(environment, 'trace')) levels.set('vernal', 'trace');

  levels.defineGroup('web', ['vernal.web']);
  levels.defineGroup('sql', ['vernal.sql']);
  for (const { name, properties } of entriesUnder(environment, 'group')) {
    const members = properties.flatMap((property) =>
      environment.conversionService.convert(reader.resolve(property).resolved, Array),
    );
    levels.defineGroup(name, members.filter(Boolean));
  }

  // Groups go first, so that a member's own level outranks its group's.
  const entries = entriesUnder(environment, 'level');
  entries.sort((a, b) => Number(levels.isGroup(b.name)) - Number(levels.isGroup(a.name)));
  for (const { name, properties } of entries) {
    const property = properties.at(-1)!;
    const level = reader.resolve(property);
    if (level.resolved.trim() === '') continue;
    // The error quotes the value itself, so its line is only news where placeholders led to it.
    const details = [['Property', property.key] as const, ...level.describe().slice(level.through.length > 0 ? 0 : 1)];
    levels.set(name, parseLogLevel(level.resolved, { details, place: property.origin.place }));
  }
}

interface Entry {
  readonly name: string;
  /** From the strongest source that has the name. There are several where a list is written by index. */
  readonly properties: FoundProperty[];
}

function entriesUnder(environment: Environment, section: 'level' | 'group'): Entry[] {
  const index = section === 'group' ? /(\[\d+\]|_\d+_?)$/ : '';
  const prefix = new RegExp(`^logging[._]${section}(?=[._[]|$)[._]?`, 'i');
  const entries = new Map<string, Entry>();
  for (const source of environment.getPropertySources()) {
    for (const key of source.getPropertyNames()) {
      if (!prefix.test(key)) continue;
      stateOf(environment).reader.noteAsked(key);
      const written = key.replace(prefix, '').replace(index, '').replace(/[[\]]/g, '');
      const name = source.holdsVariables && !key.includes('.') ? written.toLowerCase().replaceAll('_', '.') : written;
      if (name === '' && section === 'group') continue;
      const entry = entries.get(loggerKey(name)) ?? { name, properties: [] };
      entries.set(loggerKey(name), entry);
      if ((entry.properties[0]?.source ?? source) !== source) continue;
      entry.properties.push(new FoundProperty(source, key, source.getProperty(key) ?? ''));
    }
  }
  return [...entries.values()];
}
