import { Environment, MapPropertySource, originAt, type Origin } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { LoggingSystem } from './logging-system';

class MemoryLogging extends LoggingSystem {
  events = [];
  write(event) {
    this.events.push(event);
  }
}

function systemOf(properties = {}, variables = {}) {
  const system = new MemoryLogging();
  system.initialize(
    new Environment([
      new MapPropertySource('systemEnvironment', variables, { holdsVariables: true }),
      new MapPropertySource('test', properties),
    ]),
  );
  return system;
}

const levelsOf = (system, ...names) => names.map((name) => system.getLoggerConfiguration(name).effectiveLevel);

describe('levels', () => {
  it('are info before initialize, and then change for the loggers already handed out', () => {
    const system = new MemoryLogging();
    const logger = system.getLogger('shop');
    logger.debug('hidden');
    logger.info('early');
    system.initialize(new Environment([new MapPropertySource('test', { 'logging.level.shop': 'debug' })]));
    logger.debug('late');
    expect(system.events.map(({ message }) => message)).toEqual(['early', 'late']);
  });

  it('come from the longest prefix that ends at a dot', () => {
    const system = systemOf({
      logging: { level: { ROOT: 'WARN', shop: 'debug', 'shop.mail': false, '[a.b]': 'fatal' } },
    });
    const levels = levelsOf(system, 'shop.cart', 'shop.mail.smtp', 'shopping', 'a.b', '');
    expect(levels).toEqual(['debug', 'off', 'warn', 'error', 'warn']);
  });

  it('match in any spelling, and the stronger source wins', () => {
    const system = systemOf(
      { logging: { level: { root: 'nonsense', OrderService: 'off', 'mail-service': '${LEVEL}', other: '' } } },
      {
        LOGGING_LEVEL_ROOT: 'error',
        LOGGING_LEVEL_ORDER_SERVICE: 'trace',
        LOGGING_LEVEL_VERNAL_WEB: 'warn',
        LEVEL: 'debug',
      },
    );
    const levels = levelsOf(system, 'OrderService', 'MailService', 'vernal.web.router', 'other');
    expect(levels).toEqual(['trace', 'debug', 'warn', 'error']);
  });

  it('are set for a group, unless a member has its own', () => {
    const system = systemOf({
      logging: {
        group: { data: ['db', 'cache'], io: 'mail, sms' },
        level: { cache: 'off', data: 'debug', io: 'warn', web: 'trace' },
      },
    });
    expect(levelsOf(system, 'db.pool', 'cache', 'sms', 'vernal.web')).toEqual(['debug', 'off', 'warn', 'trace']);
    expect(system.getLoggerGroups()).toContainEqual({
      name: 'data',
      members: ['db', 'cache'],
      configuredLevel: 'debug',
    });
  });

  it.each([
    [{ debug: '' }, {}, 'debug'],
    [{ debug: true, trace: true }, {}, 'trace'],
    [{ debug: false }, {}, 'info'],
    [{ debug: true, 'logging.level.vernal': 'warn' }, {}, 'warn'],
    [{}, { DEBUG: 'true' }, 'debug'],
    [{}, { DEBUG: 'express:*' }, 'info'],
    [{}, { DEBUG: '' }, 'info'],
  ])("are Vernal's alone to lower with %j and the variables %j", (properties, variables, level) => {
    expect(levelsOf(systemOf(properties, variables), 'vernal.beans', 'shop')).toEqual([level, 'info']);
  });

  it('change at run time, and are inherited again once cleared', () => {
    const system = systemOf();
    const logger = system.getLogger('shop.cart');
    system.setLogLevel('shop', 'off');
    expect(logger.isEnabled('error')).toBe(false);
    system.setLogLevel('shop', undefined);
    expect([logger.isEnabled('info'), logger.isEnabled('debug')]).toEqual([true, false]);
    expect(() => system.setLogLevel('shop', 'constructor')).toThrow('LOG_LEVEL_INVALID');
  });

  it('are listed for each logger under its own name', () => {
    const system = systemOf({ 'logging.level.unused': 'off' }, { LOGGING_LEVEL_ORDERSERVICE: 'debug' });
    system.getLogger('OrderService');
    system.getLogger('shop.cart');
    expect(system.getLoggerConfigurations().map(Object.values)).toEqual([
      ['ROOT', 'info', 'info'],
      ['OrderService', 'debug', 'debug'],
      ['shop', undefined, 'info'],
      ['shop.cart', undefined, 'info'],
      ['unused', 'off', 'off'],
    ]);
  });

  it('count as properties that were read', () => {
    const environment = new Environment([new MapPropertySource('test', { 'logging.level.shop': 'warn' })]);
    new MemoryLogging().initialize(environment);
    expect(stateOf(environment).reader.askedFor()('logging.level.shop')).toBe(true);
  });

  it('are refused with their origin', () => {
    const file = new MapPropertySource('file').set(
      'logging.level.shop',
      'loud',
      originAt({ file: 'application.yml', line: 3 }),
    );
    expect(() => new MemoryLogging().initialize(new Environment([file]))).toThrowErrorMatchingSnapshot();
    expect(() => systemOf({}, { LOGGING_LEVEL_ROOT: 'loud' })).toThrow(/Origin: +variable LOGGING_LEVEL_ROOT/);
  });
});

describe('the detail of an event', () => {
  function logged(detail) {
    const system = systemOf();
    system.getLogger('shop').info('message', detail);
    return system.events[0];
  }

  it('has its secrets masked at any depth, and is not changed itself', () => {
    const detail = {
      user: 'ada',
      password: 'p',
      calls: [{ headers: new Map([['Authorization', 'x']]) }],
      urls: [new URL('pg://a:b@db')],
    };
    expect(logged(detail).fields).toEqual({
      user: 'ada',
      password: '******',
      calls: [{ headers: { Authorization: '******' } }],
      urls: ['******'],
    });
    expect(detail.password).toBe('p');
  });

  it('may hold what JSON cannot', () => {
    const detail = {
      big: 1n,
      at: new Date(0),
      bytes: Buffer.alloc(3),
      set: new Set([NaN]),
      get broken() {
        throw new Error('no');
      },
    };
    expect(logged(Object.assign(detail, { self: detail })).fields).toEqual({
      big: '1',
      at: '1970-01-01T00:00:00.000Z',
      bytes: '[3 bytes]',
      set: ['NaN'],
      broken: '[Unreadable: no]',
      self: '[Circular]',
    });
    expect(logged(42).fields).toEqual({ detail: 42 });
  });

  it('may be an error, with its causes and its own fields', () => {
    const cause = new AggregateError([new RangeError('first')], 'several');
    const thrown = Object.assign(new TypeError('outer', { cause }), { code: 'E1', config: { token: 't' } });
    cause.cause = thrown;
    const { error, fields } = logged({ order: 7, error: thrown });
    expect(fields).toEqual({ order: 7 });
    expect(error).toMatchObject({
      type: 'TypeError',
      message: 'outer',
      fields: { code: 'E1', config: { token: '******' } },
    });
    expect(error.stack).toMatch(
      /^TypeError: outer[^]*Caused by: AggregateError: several[^]*Includes: RangeError: first/,
    );
  });
});
