import { MapPropertySource, messageOf, VernalError, type PropertyProvider } from '@vernal/context';
import type { PropertyReader } from '@vernal/context/internal';
import { isPlainObject } from '../binding/shape';

const NAME = 'spring.application.json';
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g;

/** The properties in the first `spring.application.json` that is not empty. */
export function jsonSource(reader: PropertyReader): PropertyProvider | undefined {
  const found = [...reader.peek(NAME)].find(({ value }) => value.trim());
  if (!found) return undefined;
  const origin = found.origin;
  const refuse = (reason: string): VernalError =>
    new VernalError({
      code: 'APPLICATION_JSON_MALFORMED',
      description: `${found.key} ${reason}.`,
      place: origin.place,
      action: `Give it a JSON object, and mind the shell's quoting: '{"server":{"port":8081}}'.`,
    });

  let json: unknown;
  try {
    JSON.parse(found.value);
    // A long number stays text, which loses none of its digits.
    const quoted = found.value.replace(STRING_OR_NUMBER, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token));
    json = JSON.parse(quoted);
  } catch (error) {
    // The parser's message quotes the text, which may hold secrets.
    throw refuse(`is not valid JSON${/ at position \d+/.exec(messageOf(error))?.[0] ?? ''}`);
  }
  if (!isPlainObject(json)) throw refuse('is not a JSON object');
  const source = new MapPropertySource(NAME);
  for (const [key, value] of Object.entries(json)) source.set(key, value, origin);
  return source;
}
