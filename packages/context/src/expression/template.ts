import { parseExpression } from './parser';
import { placeholderEnd, splitPlaceholder, type Expression } from './syntax';

/**
 * Splits a text into what is to be resolved and what is to be evaluated. A lone `#{…}` stands for itself, and so
 * keeps its type. `isSet` says whether a placeholder without a default has a value.
 */
export function parseTemplate(text: string, isSet: (placeholder: string) => boolean): Expression {
  const items: Expression[] = [];
  let taken = 0;
  const add = (start: number, item: Expression, end: number): void => {
    if (start > taken) items.push({ type: 'Text', source: text.slice(taken, start) });
    items.push(item);
    taken = end;
  };

  const openers = /\\?[$#]\{/g;
  for (let found; (found = openers.exec(text)); openers.lastIndex = Math.max(openers.lastIndex, taken)) {
    const { 0: opener, index: start } = found;
    if (opener === '\\#{') {
      add(start, { type: 'Literal', value: '#{' }, openers.lastIndex);
    } else if (opener === '#{') {
      const { expression, end } = parseExpression(text, start);
      add(start, expression, end);
    } else if (opener === '${') {
      const end = placeholderEnd(text, start);
      if (end < 0) continue;
      openers.lastIndex = end;
      // A default is part of the text and no property's value, so it may be an expression: ${name:#{null}}.
      const { name, fallback } = splitPlaceholder(text.slice(start, end));
      if (fallback?.includes('#{') && !isSet(`\${${name}}`)) add(start, parseTemplate(fallback, isSet), end);
    }
  }
  if (taken < text.length || items.length === 0) items.push({ type: 'Text', source: text.slice(taken) });
  return items.length === 1 ? items[0]! : { type: 'Template', items };
}

/** The outermost placeholders of a text. */
export function placeholdersIn(text: string): string[] {
  const placeholders: string[] = [];
  for (let start = text.indexOf('${'); start >= 0;) {
    const end = text[start - 1] === '\\' ? -1 : placeholderEnd(text, start);
    if (end >= 0) placeholders.push(text.slice(start, end));
    start = text.indexOf('${', Math.max(end, start + 2));
  }
  return placeholders;
}
