import type { PropertiesFile } from '@vernal/context/internal';
import { hasCurlyQuotes } from './curly-quotes';

/** What Java's syntax makes part of a value, although few who write it mean that. */
export function propertiesWarnings({ documents, path: file }: PropertiesFile): string[] {
  const entries = documents.flat();
  const about = (suspects: typeof entries, remark: string): string[] => {
    const others = suspects.length > 1 ? ` The same holds for ${suspects.length - 1} more.` : '';
    return suspects.slice(0, 1).map(({ key, line }) => `${file}:${line}: the value of ${key} ${remark}${others}`);
  };
  const padded = entries.filter(({ hasTrailingSpace }) => hasTrailingSpace);
  const quoted = entries.filter(({ value }) => /^("[^"]*"|'[^']*')$/.test(value) || hasCurlyQuotes(value));
  return [
    ...about(padded, 'ends in a space, which text keeps. Remove it, or put a backslash before it.'),
    ...about(quoted, 'stands in quotes, which a .properties file keeps as part of it.'),
  ];
}
