import { ApplicationContext, Component, MapPropertySource, Profile } from '@vernal/boot';
import { Database, DataSourceAutoConfiguration } from '@vernal/starter-sql';
import { Column, DataSource, Entity, EntitySchema, EventSubscriber, PrimaryGeneratedColumn } from 'typeorm';
import { scratchFolder } from '#testing/scratch';
import { runnerFor, using } from '../application.fixture';
import { repositoryOf, TypeOrmAutoConfiguration } from '../index';

@Entity()
class Coin {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column({ default: 0 }) cents: number;
}

const runner = runnerFor(undefined, [Coin]);
const TABLE = 'create table coin (id integer primary key, name text, cents integer);';
const ROW = "insert into coin (name, cents) values ('dime', 10);";

test('a database in memory gets its tables, unless migrations have made some', async () => {
  expect(await using(runner, ({ manager }) => manager.count(Coin))).toBe(0);
  const migrated = runner.withClasspath(scratchFolder({ 'db/migration/V1__coin.sql': TABLE + ROW }));
  expect(await using(migrated, ({ manager }) => manager.count(Coin))).toBe(1);
});

test('defer-datasource-initialization runs data.sql after the tables are made', async () => {
  const seeded = runner.withClasspath(scratchFolder({ 'data.sql': ROW }));
  expect((await seeded.runAndFail()).message).toContain('SQL_INIT_FAILED');
  const deferred = seeded.withPropertyValues('spring.jpa.defer-datasource-initialization=true');
  expect(await using(deferred, ({ manager }) => manager.count(Coin))).toBe(1);
});

test.each([
  ['spring.jpa.show-sql=true', true],
  ['logging.level.vernal=debug', true],
  ['spring.jpa.show-sql=false', false],
])('with %s, no value is logged', async (property, isShown) => {
  await using(runner.withPropertyValues(property), async ({ manager }, { log }) => {
    await manager.save(Coin, { name: 'private', cents: 424242 });
    expect(log.text.includes('INSERT INTO "coin"')).toBe(isShown);
    expect(log.text).not.toMatch(/private|424242/);
  });
});

test.each([
  ['generate-ddl=true', 'update'],
  ['properties.hibernate.hbm2ddl.auto=none', 'none'],
])('spring.jpa.%s is ddl-auto=%s', async (property, mode) => {
  expect(await using(runner.withPropertyValues(`spring.jpa.${property}`), (_, { log }) => log.text)).toContain(
    `ddl-auto is ${mode}`,
  );
});

test.each([
  'hibernate.ddl-auto=sync',
  'properties.hibernate.hbm2ddl.auto=sync',
  'hibernate.naming.physical-strategy=org.example.Snake',
  'properties.hibernate.jdbc.time_zone=UTC',
])('spring.jpa.%s stops the start', async (property) => {
  const { message } = await runner.withPropertyValues(`spring.jpa.${property}`).runAndFail();
  expect(message).toContain(property.split('=')[0]);
});

test('refused settings are reported together', async () => {
  const keys = ['spring.jpa.hibernate.naming.implicit-strategy', 'spring.jpa.properties.hibernate.jdbc.time_zone'];
  const { message } = await runner.withPropertyValues(...keys.map((key) => `${key}=UTC`)).runAndFail();
  expect(keys.filter((key) => message.includes(key))).toEqual(keys);
});

test.each([{ synchronize: true }, { url: 'sqlite:other.db' }, { entities: ['dist/*.js'] }])(
  'refuses the options %j',
  async (options) => {
    expect((await runnerFor(undefined, [], 'none', options).runAndFail()).message).toContain('TYPEORM_SETTING_INVALID');
  },
);

test('passes options on, and explains a mapping that TypeORM refuses', async () => {
  await using(runnerFor(undefined, [Coin], 'create', { entityPrefix: 'old_', cache: true }), async (source) => {
    expect(await source.query('select * from old_coin')).toEqual([]);
    expect(await source.manager.find(Coin, { cache: true })).toEqual([]);
  });
  const keyless = new EntitySchema({ name: 'Keyless', columns: { text: { type: String } } });
  expect((await runnerFor(undefined, [keyless]).runAndFail()).message).toMatch(/TYPEORM_MAPPING_INVALID[^]*Keyless/);
});

test('constructs a subscriber that is no component, and not one whose condition fails', async () => {
  @EventSubscriber()
  class Plain {}
  @Component()
  @Profile('other')
  @EventSubscriber()
  class Off {}
  @EventSubscriber()
  class Needy {
    constructor(readonly db: Database) {}
  }
  const listing = (...subscribers) => runnerFor(undefined, [], 'none', { subscribers }).withUserConfiguration(Off);
  expect(await using(listing(Plain, Off), ({ subscribers }) => subscribers)).toStrictEqual([new Plain()]);
  expect((await listing(Needy).runAndFail()).message).toContain('Needy has parameters');
});

test("warns that the application's own DataSource is outside the transactions", async () => {
  const own = new DataSource({ type: 'postgres', driver: {}, nativeDriver: {} });
  await using(runner.withBean('archive', DataSource, own), async (source, { context, log }) => {
    expect(source).toBe(own);
    expect(await context.getBean(repositoryOf(Coin)).count()).toBe(0);
    expect(log.text).toContain('"archive" has connections of its own');
  });
});

test('is off without a database', () =>
  runner.withPropertyValues('spring.datasource.enabled=false').run((context) => {
    expect(context.getBeanNamesForType(DataSource)).toEqual([]);
    expect(context.getBeanNamesForType(repositoryOf(Coin))).toEqual([]);
  }));

test('a check, which makes no bean, finds a setting that would stop the start', async () => {
  const context = new ApplicationContext();
  const properties = new MapPropertySource('test', { 'spring.jpa.mapping-resources': 'orm.xml' });
  context.getEnvironment().getPropertySources().addFirst(properties);
  context.register(DataSourceAutoConfiguration, TypeOrmAutoConfiguration);
  await expect(context.check()).rejects.toThrow(/mapping-resources decides where data goes/);
});
