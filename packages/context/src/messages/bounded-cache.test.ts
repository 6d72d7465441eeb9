import { BoundedCache } from './bounded-cache';

it('forgets the entry that was used longest ago', () => {
  const cache = new BoundedCache(2);
  const made = [];
  for (const key of 'abacab') cache.get(key, () => void made.push(key));
  expect(made).toEqual(['a', 'b', 'c', 'b']);
});
