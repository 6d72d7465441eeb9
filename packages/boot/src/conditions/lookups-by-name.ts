import fs from 'node:fs';
import { isClass, lineageOf, SourceText, type BeanEntry } from '@vernal/core/internal';

const LOOKUP = /\bgetBean(?:Async|Provider)?\)?\s*(?:<[^()]*>)?\(\s*(["'`])([^"'`]+)\1/g;

/** The names that the beans' code and the entry file ask `getBean` for. No plan shows such a lookup. */
export function namesLookedUp(beans: readonly BeanEntry[]): Set<string> {
  const code = beans.flatMap(({ type, definition: { factory } }) => [
    ...(isClass(type) ? lineageOf(type) : []),
    ...(factory ? [factory] : []),
  ]);
  const texts = [entryFileText(), ...[...new Set(code)].map((each) => SourceText.of(each).text)];
  return new Set(texts.flatMap((text) => [...text.matchAll(LOOKUP)].map((match) => match[2]!)));
}

function entryFileText(): string {
  const [, script = ''] = process.argv;
  try {
    return fs.readFileSync(script, 'utf8');
  } catch {
    // The REPL and `node -e` have none.
    return '';
  }
}
