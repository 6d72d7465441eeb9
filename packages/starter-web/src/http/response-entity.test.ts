import { HttpContent } from '@vernal/boot';
import { ProblemDetail, ResponseEntity } from '../index';

test.each([
  ['accepted', 202],
  ['noContent', 204],
  ['badRequest', 400],
  ['notFound', 404],
  ['unprocessableEntity', 422],
  ['internalServerError', 500],
])('%s() has status %d', (name, status) => {
  expect(ResponseEntity[name]().getStatusCode()).toBe(status);
});

test('a problem built with the setters keeps its standard members, and brings its status to of()', () => {
  const problem = ProblemDetail.forStatus(409)
    .setType(new URL('https://example.com/lent'))
    .setDetail('The book is lent.')
    .setInstance('/books/1')
    .setProperty('status', 200)
    .setProperty('until', 'May');
  expect(problem.toJSON()).toEqual({
    type: 'https://example.com/lent',
    title: 'Conflict',
    status: 409,
    detail: 'The book is lent.',
    instance: '/books/1',
    until: 'May',
  });
  expect(ResponseEntity.of(problem).getStatusCode()).toBe(409);
});

test('an entity inside another value is refused', () =>
  expect(() => HttpContent.stringify({ book: ResponseEntity.ok('Emma') })).toThrow(/"book".*ResponseEntity/));
