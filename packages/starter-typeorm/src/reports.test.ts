import { Component } from '@vernal/boot';
import { Column, Entity, ManyToOne, PrimaryGeneratedColumn, Repository } from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { describeMariaDb, mariaDbUrl } from '#testing/mariadb';
import { describePostgres, postgresDatabase } from '#testing/postgres';
import { scratchFolder } from '#testing/scratch';
import { runnerFor, send, using } from './application.fixture';
import { RepositoryAnalyzer } from './entries/failure-analyzer';
import { InjectRepository, JpaRepository } from './index';

@Entity()
class Pet {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
}

@Entity()
class Vet {
  @PrimaryGeneratedColumn() id: number;
}

class Owner {}

@Entity()
class Visit {
  @PrimaryGeneratedColumn() id: number;
  @ManyToOne(() => Owner) owner: Owner;
}

@Entity()
class Keyless {
  @Column() name: string;
}

@Component()
class Pets {
  constructor(readonly pets: Repository<Pet>) {}
}

@Component()
class Vets {
  constructor(readonly vets: JpaRepository<Vet>) {}
}

const MEMORY = 'sqlite::memory:';
const clinic = runnerFor(MEMORY, [Pet, Vet]).withFactories('FailureAnalyzer', RepositoryAnalyzer);
const migrating = (sql: string) => ({
  migrationsRun: true,
  migrations: [
    class First1700000000000 {
      up = (runner) => runner.query(sql);
    },
  ],
});
const logOf = (runner) => using(runner, (_, { log }) => log.text);

function withOwners() {
  @Component()
  class Owners {
    constructor(@InjectRepository(Owner) readonly owners: Repository<Owner>) {}
  }
  return clinic.withUserConfiguration(Owners);
}

test.each([
  ['a Repository without @InjectRepository', () => clinic.withUserConfiguration(Pets)],
  ['two of those', () => clinic.withUserConfiguration(Pets, Vets)],
  ['a repository of a class without @Entity', withOwners],
  ['a relation to a class without @Entity', () => runnerFor(MEMORY, [Visit])],
  ['an entity without a key', () => runnerFor(MEMORY, [Keyless])],
  [
    'tables that do not fit',
    () =>
      runnerFor(MEMORY, [Pet, Vet], 'validate').withClasspath(
        scratchFolder({ 'db/migration/V1__pets.sql': 'create table pet (id integer)' }),
      ),
  ],
  ['an unknown ddl-auto', () => runnerFor(MEMORY, [Pet], 'sync')],
  ['synchronize', () => runnerFor(MEMORY, [Pet], undefined, { synchronize: true })],
  ["a failed migration of TypeORM's", () => runnerFor(MEMORY, [Pet], undefined, migrating('drop table pet'))],
  [
    'a pattern that finds no migration',
    () => runnerFor(MEMORY, [Pet], undefined, { migrationsRun: true, migrations: ['absent/*.js'] }),
  ],
])('the report of %s', async (_what, runner) => {
  const { message } = await runner().runAndFail();
  // Those lines name the starter's own beans.
  expect(
    message
      .replace(/\n {2}(Bean: .*|Where: .*auto-configuration.*)/g, '')
      .replace(/\n\n\w*Error: [^]*/, '')
      .replace(/[^\s(]*\/([\w.-]+\.ts):\d+:\d+/g, '$1'),
  ).toMatchSnapshot();
});

test.each([
  [MEMORY, [Pet], undefined, '1 entity, and has made the tables, as the database in memory had none'],
  [MEMORY, [Pet, Vet], 'update', '2 entities, and ddl-auto is update'],
  [`sqlite:${scratchFolder()}/test.db`, [Pet], undefined, '1 entity'],
])('the log names ddl-auto only where it is set (%#)', async (url, entities, ddlAuto, line) => {
  expect(/TypeORM has (.*)/.exec(await logOf(runnerFor(url, entities, ddlAuto)))[1]).toBe(line);
});

test("the log names TypeORM's migrations, and warns of a pattern", async () => {
  const folder = scratchFolder({ 'first.js': 'exports.First = class First1700000000000 { async up() {} };' });
  const log = await logOf(runnerFor(MEMORY, [], 'none', { migrationsRun: true, migrations: [`${folder}/*.js`] }));
  expect(log).toMatch(/finds nothing in a bundle[^]*Applied the migration First1700000000000/);
});

describeEveryDatabase((newUrl) => {
  test('the start warns of the tables that nothing has made', async () => {
    const url = await newUrl();
    const runner = runnerFor(url, [Vet, Pet]);
    expect(await logOf(runner)).toContain(
      'The database lacks the tables pet, vet, so queries of them will fail. Add a migration in ' +
        'resources/db/migration, or while you develop set spring.jpa.hibernate.ddl-auto=update',
    );
    await send(url, 'create table pet (id integer)');
    expect(await logOf(runner)).toContain('lacks the table vet, so');
    const deferred = runner
      .withClasspath(scratchFolder({ 'schema.sql': 'create view vet as select * from pet' }))
      .withPropertyValues('spring.sql.init.mode=always', 'spring.jpa.defer-datasource-initialization=true');
    expect(await logOf(deferred)).not.toContain('lacks');
  });
});

describePostgres('on PostgreSQL', () => {
  test("TypeORM's migrations find the extension that uuid keys need", async () => {
    @Entity()
    class Tag {
      @PrimaryGeneratedColumn('uuid') id: string;
    }
    const options = migrating('create table tag (id uuid primary key default uuid_generate_v4())');
    const runner = runnerFor(await postgresDatabase(), [Tag], 'validate', options);
    expect(await using(runner, ({ manager }) => manager.save(Tag, {}))).toEqual({ id: expect.any(String) });
  });
});

describeMariaDb('on MariaDB', () => {
  test('the report of a URL without a database', async () => {
    const url = Object.assign(new URL(await mariaDbUrl()), { pathname: '' }).href;
    expect((await runnerFor(url, [Pet], 'update').runAndFail()).message).toMatch(
      /^TYPEORM_SETTING_INVALID: spring.datasource.url names no database/,
    );
  });
});
