import { Aspect, Async } from '@vernal/aop';
import { createDecorator, Service } from '@vernal/boot';
import { QueueListener } from '@vernal/starter-queue';
import { Scheduled } from '@vernal/starter-scheduling';
import { Authentication, PreAuthorize, SecurityContextHolder } from '../index';
import { failureOf, runnerOf } from '../security.fixture';

const ada = new Authentication({ name: 'ada', principal: { id: 7 }, roles: ['ADMIN'], authorities: ['SCOPE_read'] });

@Service()
class Owners {
  async owns(id, caller) {
    return id === caller?.id;
  }

  vague() {
    return 'yes';
  }
}

function guardedBy(rule) {
  @Service()
  class Guarded {
    @PreAuthorize(rule)
    async call(id, note) {
      return note && id && 200;
    }
  }
  return Guarded;
}

const outcomeOf = (context, caller, work) =>
  context
    .getBean(SecurityContextHolder)
    .runAs(caller, async () => work())
    .catch((error) => error.status ?? error.code);

test.each([
  ["hasRole('ADMIN') and hasAuthority('SCOPE_read')", 200, 401],
  [`hasAuthority("ROLE_ADMIN") and "it's ""so" == 'it''s "so'`, 200, 401],
  ["hasAnyRole('A', 'ROLE_ADMIN') AND not hasAuthority('ADMIN')", 200, 401],
  ['permitAll', 200, 200],
  ['denyAll() or isAnonymous()', 403, 200],
  ['true or false and false', 200, 200],
  ["#id == principal.id && #p1['owner'] == authentication.name", 200, 401],
  ['#note.missing == principal.missing', 403, 401],
  ['!(#note.missing == principal.id)', 403, 401],
  ["#id != '7'", 403, 401],
  ['#note != principal', 403, 401],
  ['#note.missing == null', 200, 200],
  ['@owners.owns(#id, principal)', 200, 401],
  ['not @owners.owns(8, principal) and isAuthenticated()', 200, 401],
  ['@owners.vague()', 403, 401],
  [(caller, id) => caller.principal.id === id, 200, 401],
  [async () => false, 403, 401],
  [() => 'yes', 403, 401],
])('%s gives a user %i, and a stranger %i', (rule, known, anonymous) => {
  const Guarded = guardedBy(rule);
  return runnerOf([Guarded, Owners], 'none').run(async (context) => {
    const call = () => context.getBean(Guarded).call(7, { owner: 'ada' });
    expect([await outcomeOf(context, ada, call), await outcomeOf(context, undefined, call)]).toEqual([
      known,
      anonymous,
    ]);
  });
});

test.each([
  '',
  "hasRol('A')",
  "hasRole('A'",
  'hasRole("A)',
  'hasRole()',
  "hasRole('A', 'B')",
  '#ids == 1',
  '@nobody.owns()',
  '@owners.own()',
  'authentication.nam',
  'principal.constructor',
  'true true',
  '#id = 1',
  undefined,
])('the rule "%s" stops the start', async (rule) => {
  expect(await failureOf([guardedBy(rule), Owners], 'none')).toContain('@PreAuthorize on Guarded.call() is not valid');
});

test("a class's rule covers its methods, and nothing runs while a rule waits or in the background", () => {
  @Service()
  @PreAuthorize('denyAll')
  class Mixed {
    plain() {
      return 200;
    }

    @PreAuthorize('permitAll')
    open() {
      return 200;
    }

    @PreAuthorize(async () => true)
    hasty() {
      return 200;
    }

    @Async()
    @PreAuthorize('isAuthenticated()')
    async later() {
      return 200;
    }
  }
  return runnerOf([Mixed], 'none').run(async (context) => {
    const outcomes = ['plain', 'open', 'hasty', 'later'].map((name) =>
      outcomeOf(context, ada, () => context.getBean(Mixed)[name]()),
    );
    expect(await Promise.all(outcomes)).toEqual([403, 200, 'PRE_AUTHORIZE_INVALID', 401]);
  });
});

test('a rule on a bean that is never advised stops the start', async () => {
  @Aspect()
  class Audit {
    @PreAuthorize('denyAll')
    erase() {}
  }
  expect(await failureOf([Audit], 'none')).toContain('would guard nothing');
});

test("a parent's beans know the callers of its child", () => {
  const Guarded = guardedBy('isAuthenticated()');
  return runnerOf([Guarded], 'none').run((parent) =>
    runnerOf([], 'none')
      .withParent(parent)
      .run(async (child) => expect(await outcomeOf(child, ada, () => child.getBean(Guarded).call(1, 1))).toBe(200)),
  );
});

test('two rules in one place stop the start', async () => {
  const IsAdmin = createDecorator({ name: 'IsAdmin', on: ['method'], composes: () => [PreAuthorize("hasRole('A')")] });
  @Service()
  class Twice {
    @PreAuthorize('isAuthenticated()')
    @IsAdmin()
    erase() {}
  }
  expect(await failureOf([Twice], 'none')).toContain('Twice.erase() has several rules');
});

test("a function in a field, which a class's rule does not guard, gets a warning", () => {
  @Service()
  @PreAuthorize('denyAll')
  class Arrows {
    clock = Date.now;
    erase = () => {};
  }
  return runnerOf([Arrows], 'none').run((_context, log) =>
    expect(log.text.match(/does not guard \w+/g)).toEqual(['does not guard erase']),
  );
});

test('a rule that needs a caller, on a method that runs without one, gets a warning', () => {
  @Service()
  @PreAuthorize("hasRole('ADMIN')")
  class Jobs {
    @Scheduled('0 0 0 * * *') sweep() {}
    @QueueListener('mail') @PreAuthorize(() => true) deliver() {}
    @Async() @PreAuthorize('#who == authentication.name') async later(who) {
      return who;
    }
    @Scheduled('0 0 0 * * *') @PreAuthorize('permitAll') open() {}
    @Scheduled('0 0 0 * * *') @PreAuthorize("isAnonymous() or hasRole('A')") either() {}
    @Async() @PreAuthorize('@owners.vague()') async byBean() {}
    ordinary() {}
  }
  @Service()
  @Async()
  @PreAuthorize('isAuthenticated()')
  class Tasks {
    async detached() {}
    direct() {}
  }
  return runnerOf([Jobs, Tasks, Owners], 'none').run((_context, log) =>
    expect([...log.text.matchAll(/(\w+)\(\) needs a caller, and (@\w+)/g)].map((each) => each.slice(1).join())).toEqual(
      ['sweep,@Scheduled', 'deliver,@QueueListener', 'later,@Async', 'detached,@Async'],
    ),
  );
});
