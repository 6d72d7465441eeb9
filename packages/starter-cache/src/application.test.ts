import { application, run } from '#testing/application';
import { describeRedis, redisServer } from '#testing/redis';

const MAIN = `import { Service, SpringApplication, SpringBootApplication } from '@vernal/boot';
  import { Cacheable, CacheEvict } from '@vernal/starter-cache';
  @Service() export class Books {
    calls = 0;
    @Cacheable('books') async find(id) { return { id, call: ++this.calls }; }
    @CacheEvict('books', { key: '#id' }) async rename(id, title) {}
  }
  @SpringBootApplication() export class App {}
  void SpringApplication.run(App).then(async (context) => {
    const books = await context.getBeanAsync(Books);
    const found = [await books.find(1), await books.find(1), await books.rename(1, 'a'), await books.find(1)];
    console.log('> ' + found.map((book) => book?.call));
    await context.close();
  });`;
const STANDARD = { experimentalDecorators: false, emitDecoratorMetadata: false };
const uses = ['boot', 'starter-cache', 'starter-redis'];

test('an application that names no server caches in memory, and never loads ioredis', async () => {
  const main = `${MAIN} process.on('exit', () => console.log('> ' + Object.keys(require.cache).some((file) => /ioredis/.test(file))));`;
  expect(await run(application({ 'src/main.ts': main }, { uses }))).toMatchObject({
    status: 0,
    said: ['1,1,,2', 'false'],
  });
});

test('a misspelt key in a file stops the start', async () => {
  const files = { 'src/main.ts': MAIN, 'application.properties': 'spring.cache.redis.time-to-life=1s' };
  const { status, output } = await run(application(files, { uses }));
  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/PROPERTY_UNKNOWN[^]*spring\.cache\.redis\.time-to-live/),
  ]);
});

describeRedis('with one property more', () => {
  test('it caches in Redis, as ESM with standard decorators and lazy beans, and ends by itself', async () => {
    const server = await redisServer();
    const dir = application({ 'src/main.ts': MAIN }, { uses, type: 'module', compilerOptions: STANDARD });
    const options = { env: { SPRING_DATA_REDIS_URL: server.url }, args: ['--spring.main.lazy-initialization=true'] };
    expect(await run(dir, options)).toMatchObject({ status: 0, said: ['1,1,,2'] });
    expect(await run(dir, options)).toMatchObject({ status: 0, said: ['2,2,,1'] });
    await server.stop();
    const { status, output } = await run(dir, options);
    expect([status, output]).toEqual([1, expect.stringContaining('REDIS_UNREACHABLE')]);
  });
});
