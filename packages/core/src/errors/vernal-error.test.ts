import { messageOf } from './vernal-error';

test.each([
  [{ message: 'refused', password: 'hunter2' }, 'refused'],
  [new AggregateError([new Error('one'), 'two']), 'one; two'],
  [{ toString: () => 'its own text' }, 'its own text'],
  [undefined, 'undefined'],
  [{}, 'an object without fields'],
  [{ status: 503, code: 'NO_ROUTE', key: 'hunter2', pin: 123 }, 'an object { status: 503, code: NO_ROUTE, key, pin }'],
  [{ code: '482913', config: { password: 'hunter2' } }, 'an object { code, config }'],
  [{ ...Array(12).fill('x') }, 'an object { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ... }'],
])('a thrown %j reads as "%s"', (thrown, text) => {
  expect(messageOf(thrown)).toBe(text);
});
