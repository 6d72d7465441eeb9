import { Component, Duration, HttpContent } from '@vernal/boot';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { z } from 'zod';
import { FastifyCustomizer, GetMapping, ProblemDetail, Res, RestController } from '../index';
import { expectAnswers, serve } from '../web.fixture';
import { ClassTransformer } from './class-transformer';
import { visibleJson, visiblePart } from './visible-json';

class Account {
  @Exclude({ toPlainOnly: true }) password = 'hash';
}
class User extends Account {
  id = 1;
  @Expose({ name: 'first_name' }) first = 'Ada';
  @Expose({ groups: ['admin'] }) email = 'a@b.example';
  @Transform(({ value }) => value.name) role = { name: 'reader' };
  @Expose() get initial() {
    return this.first[0];
  }
}
@Exclude()
class Card {
  @Expose() last = '4242';
  number = '4242424242424242';
}
class Page {
  constructor(readonly items) {}
  toJSON() {
    return { content: this.items };
  }
}
class Input {
  @Transform(({ value }) => value * 100) cents = 200;
}

const USER = { id: 1, first_name: 'Ada', role: 'reader', initial: 'A' };

@RestController()
class Results {
  @GetMapping('/one') one() {
    return new User();
  }
  @GetMapping('/nested') nested() {
    return { page: new Page([new User()]), byName: new Map([['a', new Card()]]), set: new Set([new Card()]) };
  }
  @GetMapping('/values') values() {
    return Object.assign(new Account(), { at: new Date(0), wait: Duration.ofSeconds(1), big: 2n, input: new Input() });
  }
  @GetMapping('/stream') async *stream() {
    yield new User();
  }
  @GetMapping('/sent') sent(@Res() reply) {
    reply.send(new User());
  }
  @GetMapping('/admin') admin() {
    return instanceToPlain(new User(), { groups: ['admin'] });
  }
  @GetMapping('/problem') problem() {
    return ProblemDetail.forStatus(409).setProperty('user', new User());
  }
}

test('shows what the library itself would', () => {
  expect([instanceToPlain(new User()), instanceToPlain(new Card())]).toEqual([USER, { last: '4242' }]);
});

test('keeps excluded fields out of a result, wherever they are in it and however it is sent', () =>
  expectAnswers([Results], {
    '/one': USER,
    '/nested': { page: { content: [USER] }, byName: { a: { last: '4242' } }, set: [{ last: '4242' }] },
    '/values': { at: '1970-01-01T00:00:00.000Z', wait: Duration.ofSeconds(1).toJSON(), big: 2, input: { cents: 200 } },
    '/stream': `${JSON.stringify(USER)}\n`,
    '/sent': USER,
    '/admin': { ...USER, email: 'a@b.example' },
  }));

test('keeps them out of a problem', () =>
  serve([Results], async ({ call }) => expect((await call('/problem')).body.user).toEqual(USER)));

test("keeps them from a customizer's serializer", () => {
  @Component()
  class Serializer extends FastifyCustomizer {
    customize(app) {
      app.setReplySerializer((payload) => JSON.stringify([payload]));
    }
  }
  return expectAnswers([Results, Serializer], { '/one': [USER], '/sent': [USER] });
});

test("keeps them out of a response schema's copy", () => {
  @RestController()
  class Filtered {
    @GetMapping({ response: z.array(z.object({ user: z.looseObject({}) })), filterResponse: true }) get() {
      return [{ user: Object.assign(new Account(), { id: 1 }) }];
    }
  }
  return expectAnswers([Filtered], { '/': [{ user: { id: 1 } }] });
});

describe('the walk', () => {
  beforeAll(() => ClassTransformer.lookFor(__filename));

  class Team {
    @Type(() => Account) members = [{ id: 1, password: 'hash' }];
  }

  test.each([
    ['what toJSON gives', { toJSON: () => new Account() }, {}],
    ['an iterator', { all: new Set([new Account()]).values() }, { all: [{}] }],
    ['plain objects that @Type names', new Team(), { members: [{ id: 1 }] }],
    [
      'an instance with a field named constructor',
      Object.assign(new Account(), { constructor: 1 }),
      { constructor: 1 },
    ],
  ])('looks into %s', (_name, value, expected) => expect(visibleJson(value)).toBe(JSON.stringify(expected)));

  test('calls no function that is not exposed', () => {
    const remove = jest.fn();
    visibleJson(Object.assign(new Account(), { remove }));
    expect(remove).not.toHaveBeenCalled();
  });

  test('leaves alone what has no decorator', () => {
    const value = {
      named: { toJSON: (key) => key },
      boxed: [new String(''), new Number(1), { toJSON: () => new String('ab') }],
      others: [Buffer.from('a'), new Date(0), 1n, new Array(2), new URL('http://a.example'), new Error('x')],
    };
    expect(visiblePart(value)).toBe(value);
    expect(visibleJson([value, new Account()])).toBe(HttpContent.stringify([value, {}]));
  });

  test('leaves a cycle for the serializer to judge', () => {
    const account = new Account();
    Object.assign(account, { friends: [account] });
    expect(Object.keys((visiblePart(account) as { friends: object[] }).friends[0])).toEqual(['friends']);
    expect(() => visibleJson(account)).toThrow(/circular/);
  });
});
