import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Environment, MapPropertySource } from '@vernal/context';
import { buildSync } from 'esbuild';
import { application, launch, run } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { DefaultLoggingSystem } from './default-logging-system';

const ESCAPE = '\x1b';
const FORGERY = `a\n2024-01-01T00:00:00.000Z ERROR b\r${ESCAPE}[2Jc\u2028d\x9be`;

function loggerOf(properties = {}, name = 'shop') {
  const system = new DefaultLoggingSystem();
  system.initialize(
    new Environment([new MapPropertySource('test', { 'spring.output.ansi.enabled': 'never', ...properties })]),
  );
  return system.getLogger(name);
}

function printed(action) {
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    action();
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}

describe('text', () => {
  it('gives time, level, logger, message and fields', () => {
    expect(printed(() => loggerOf().warn('Low stock %s', { item: 'blue pen', left: 2, tags: ['a'] }))).toMatch(
      /^\d{4}-\d\d-\d\dT[\d:.]+Z {2}WARN shop +: Low stock %s item="blue pen" left=2 tags=\["a"\]\n$/,
    );
  });

  it('lets nothing that is logged start a line or reach the terminal', () => {
    const output = printed(() =>
      loggerOf({}, FORGERY).error(FORGERY, { [FORGERY]: FORGERY, error: new Error(FORGERY) }),
    );
    const [, ...rest] = output.trimEnd().split('\n');
    expect(rest.length).toBeGreaterThan(3);
    expect(rest.filter((line) => !line.startsWith('    | '))).toEqual([]);
    expect(output).toMatch(/^[ -~\n]+$/);
  });

  it('is coloured when asked', () => {
    const logger = loggerOf({ 'spring.output.ansi.enabled': 'ALWAYS' });
    expect(printed(() => logger.error('a'))).toContain(`${ESCAPE}[31mERROR`);
  });
});

describe('structured formats', () => {
  const lineOf = (format, detail, message = 'Paid 100%s') => {
    const logger = loggerOf({ 'logging.structured.format.console': format, 'spring.application.name': 'till' });
    return printed(() => logger.warn(message, detail));
  };
  const stack = expect.stringContaining('TypeError: no');

  it.each([
    ['json', { level: 'warn', logger: 'shop', msg: 'Paid 100%s', service: 'till', err: { type: 'TypeError', stack } }],
    ['ecs', { 'log.level': 'WARN', 'log.logger': 'shop', message: 'Paid 100%s', error: { stack_trace: stack } }],
    ['logstash', { level: 'WARN', level_value: 30000, logger_name: 'shop', message: 'Paid 100%s', stack_trace: stack }],
  ])('writes %s', (format, expected) => {
    const line = lineOf(format, { order: 7, apiKey: 'k', err: new TypeError('no') });
    expect(JSON.parse(line)).toMatchObject({ ...expected, order: 7, apiKey: '******' });
  });

  it("keeps the event's own fields from being replaced", () => {
    const detail = JSON.parse(
      '{"level":"fatal","msg":"x","time":1,"constructor":2,"__proto__":3,"toString":4,"a\\"b":5}',
    );
    const record = JSON.parse(lineOf('json', detail));
    expect(record).toMatchObject({ level: 'warn', _level: 'fatal', msg: 'Paid 100%s', _msg: 'x', _time: 1, 'a"b': 5 });
  });

  it('keeps any text on one printable line', () => {
    const line = lineOf('json', { [FORGERY]: FORGERY }, FORGERY);
    expect(line).toMatch(/^[ -~]+\n$/);
    expect(JSON.parse(line)).toMatchObject({ msg: FORGERY, [FORGERY]: FORGERY });
  });

  it('refuses an unknown format', () => {
    expect(() => lineOf('gelf', {})).toThrow(/logging.structured.format.console must be .*json.*ecs.*logstash/);
  });
});

describe('a log file', () => {
  it('gets the events without colour, and is made again after a rotation', () => {
    const file = path.join(scratchFolder(), 'logs/shop.log');
    const logger = loggerOf({ 'logging.file.name': file, 'spring.output.ansi.enabled': 'always' });
    printed(() => logger.info('first'));
    fs.renameSync(file, `${file}.1`);
    printed(() => logger.info('second'));
    expect(fs.readFileSync(`${file}.1`, 'utf8')).toMatch(/^\S+ {2}INFO shop +: first\n$/);
    expect(fs.readFileSync(file, 'utf8')).toContain('second');
  });

  it('stops the start when it cannot be written', () => {
    expect(() => loggerOf({ 'logging.file.name': scratchFolder() })).toThrow('LOG_FILE_UNWRITABLE');
  });

  it('is reported once when it fails later', () => {
    const folder = path.join(scratchFolder(), 'logs');
    const logger = loggerOf({ 'logging.file.path': folder, 'logging.structured.format.file': 'json' });
    printed(() => logger.info('first'));
    expect(JSON.parse(fs.readFileSync(path.join(folder, 'spring.log'), 'utf8')).msg).toBe('first');
    fs.rmSync(folder, { recursive: true });
    const output = printed(() => ['a', 'b'].forEach((message) => logger.info(message)));
    expect(output.match(/is missing events|: [ab]\n/g)).toEqual([': a\n', 'is missing events', ': b\n']);
  });
});

describe('in a process', () => {
  // No entry of the package exports it.
  const [{ text }] = buildSync({
    entryPoints: [require.resolve('./default-logging-system')],
    bundle: true,
    external: ['@vernal/*'],
    platform: 'node',
    write: false,
  }).outputFiles;
  const appOf = (body) =>
    application(
      {
        'dist/logging.js': text,
        'dist/main.js': `const { Environment } = require('@vernal/boot');
        const { DefaultLoggingSystem } = require('./logging');
        const system = new DefaultLoggingSystem();
        const logger = system.getLogger('app');
        ${body}`,
      },
      { uses: ['boot', 'context', 'core'] },
    );

  it.each(['', 'json'])('loses nothing to process.exit while the pipe is full (format "%s")', async (format) => {
    const dir = appOf(`system.initialize(new Environment());
      console.error('begun');
      for (let i = 0; i < 5000; i++) logger.info('line ' + 'x'.repeat(200));
      process.exit(3);`);
    const app = launch(dir, { env: { LOGGING_STRUCTURED_FORMAT_CONSOLE: format } });
    app.child.stdout.pause();
    await app.prints(/begun/);
    await Promise.race([once(app.child, 'exit'), new Promise((resolve) => setTimeout(resolve, 300))]);
    app.child.stdout.resume();
    const { status, output } = await app.ended;
    expect([status, output.match(/line x{200}/g).length]).toEqual([3, 5000]);
  });

  it.each([
    ['directly', ''],
    ['through a replaced write', 'process.stdout.write = process.stdout.write.bind(process.stdout);'],
  ])('outlives the reader of its output, writing %s', async (_, setup) => {
    const dir = appOf(`${setup}
      process.stdin.resume().on('end', async () => {
        for (let i = 0; i < 5; i++) await new Promise((next) => setImmediate(next, logger.info('lost')));
        console.error('> alive');
      });`);
    const app = launch(dir);
    await once(app.child.stdout.destroy(), 'close');
    app.child.stdin.end();
    expect(await app.ended).toMatchObject({ status: 0, said: ['alive'] });
  });

  it('adds no listener, and loads no colours for a pipe', async () => {
    const dir = appOf(`const listeners = () => process.eventNames().map((name) => process.listenerCount(name)).join();
      const before = listeners();
      system.initialize(new Environment());
      logger.info('plain');
      console.log('>', before === listeners(), Object.keys(require.cache).some((file) => /picocolors/.test(file)));`);
    expect(await run(dir)).toMatchObject({ said: ['true false'], output: expect.not.stringContaining(ESCAPE) });
  });

  it('colours a terminal unless NO_COLOR is set', async () => {
    const dir = appOf(`process.stdout.isTTY = true; logger.info('hello');`);
    expect((await run(dir)).output).toContain(`${ESCAPE}[32m INFO`);
    expect((await run(dir, { env: { NO_COLOR: '1' } })).output).toMatch(/^\S+ {2}INFO app +: hello\n$/);
  });
});

test.each([{}, { 'logging.structured.format.console': 'json' }])(
  'with %j, a logged error keeps no password of a URL',
  (properties) => {
    const error = new Error('no route to postgres://shop:hunter2@db/shop', { cause: 'redis://:hunter2@cache' });
    const text = printed(() => loggerOf(properties).error('Sync failed', error));
    expect(text).toContain('postgres://shop:******@db/shop');
    expect(text).not.toContain('hunter2');
  },
);

test('fields that look like those of a request keep their names', () => {
  const logger = loggerOf({ 'logging.structured.format.console': 'json' });
  const line = printed(() => logger.info('Called', { method: 'GET', headers: {}, socket: 'tcp', tries: 2 }));
  expect(JSON.parse(line)).toMatchObject({ logger: 'shop', method: 'GET', socket: 'tcp', tries: 2 });
});
