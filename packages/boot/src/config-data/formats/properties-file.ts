import type { FileResource, PropertyProvider } from '@vernal/context';
import { PropertiesFile } from '@vernal/context/internal';
import { hasCurlyQuotes, type Warn } from './advice';

/** Warns of what Java's syntax makes part of a value, although few who write it mean that. */
export function loadPropertiesFile(name: string, resource: FileResource, warn: Warn): PropertyProvider[] {
  const file = new PropertiesFile(resource);
  const entries = file.documents.flat();
  const warnOf = ([first, ...others]: typeof entries, remark: string): void => {
    const rest = others.length > 0 ? ` The same holds for ${others.length} more.` : '';
    if (first) warn(`${file.path}:${first.line}: the value of ${first.key} ${remark}${rest}`);
  };
  const padded = entries.filter(({ hasTrailingSpace }) => hasTrailingSpace);
  warnOf(padded, 'ends in a space, which text keeps. Remove it, or put a backslash before it.');
  const quoted = entries.filter(({ value }) => /^("[^"]*"|'[^']*')$/.test(value) || hasCurlyQuotes(value));
  warnOf(quoted, 'stands in quotes, which a .properties file keeps as part of it.');
  return file.toSources(name);
}
