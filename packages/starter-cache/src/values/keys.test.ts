import { keyOfArguments, textOf } from './keys';
import { ValueTypes } from './value-types';

test('the key of several numbers and strings is their JSON, by the short way or the long', () => {
  const characters = Array.from({ length: 130 }, (_, code) => String.fromCharCode(code));
  for (const arg of [...characters, '', 'a","b', '\ud800', 0, -1.5, 1e21, 1e-7]) {
    const key = keyOfArguments([7, arg], new ValueTypes(), { label: 'test' });
    expect(textOf(key)).toBe(JSON.stringify(['args', 7, arg]));
  }
});
