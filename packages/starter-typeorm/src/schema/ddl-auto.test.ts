import { DuplicateKeyError, ForeignKeyViolationError } from '@vernal/starter-sql';
import { EntitySchema } from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { runnerFor, send, using } from '../application.fixture';

const id = { type: Number, primary: true, generated: true };
const owner = new EntitySchema({
  name: 'owner',
  columns: { id, mood: { type: 'simple-enum', enum: ['up'], nullable: true } },
});
const pet = (columns, more = {}) => new EntitySchema({ name: 'pet', columns: { id, ...columns }, ...more });
const owned = { relations: { owner: { type: 'many-to-one', target: 'owner' } } };
const named = pet({ name: { type: String } }, owned);
const view = new EntitySchema({
  name: 'names',
  type: 'view',
  expression: 'select name from pet',
  columns: { name: { type: String } },
});

describeEveryDatabase((newUrl, vendor) => {
  const start = (url, entities, mode, options?) =>
    using(runnerFor(url, entities, mode, options), (_, { log }) => log.text);
  const count = async (url, table) => Number((await send(url, `select count(*) as n from ${table}`))[0].n);

  test.each([undefined, 'none'])('%s makes nothing', async (mode) => {
    const url = await newUrl();
    await start(url, [named, owner], mode);
    await expect(count(url, 'pet')).rejects.toThrow(/pet/);
  });

  test('validate lists what is missing or of another kind, and lets the rest pass', async () => {
    const url = await newUrl();
    await send(url, 'create table pet (id integer primary key, name text, age text, extra integer)');
    await start(url, [pet({ name: { type: String } })], 'validate');
    const wanting = pet({ age: { type: Number }, colour: { type: String } });
    const { message } = await runnerFor(url, [wanting, owner, view], 'validate').runAndFail();
    expect(message).toContain('TYPEORM_SCHEMA_INVALID');
    for (const flaw of [
      'pet.age is text',
      'pet.colour is missing',
      'owner of owner is missing',
      'names of names is missing',
    ])
      expect(message).toContain(flaw);
  });

  test('update adds what is missing, and keeps every column, value, index and trigger', async () => {
    const url = await newUrl();
    await start(
      url,
      [pet({ name: { type: String, length: 20 }, age: { type: String }, old: { type: String } })],
      'update',
    );
    await send(
      url,
      "insert into pet (name, age, old) values ('Rex', 'seven', 'kept')",
      'create unique index by_hand on pet (old)',
    );
    if (vendor === 'sqlite')
      await send(url, "create trigger guard before delete on pet begin select raise(abort, 'no'); end");

    const columns = {
      name: { type: String, length: 90 },
      age: { type: Number },
      legs: { type: Number, default: 4 },
      chip: { type: String, nullable: true, unique: true },
    };
    const entities = [pet(columns, { ...owned, indices: [{ columns: ['legs'] }] }), owner, view];
    expect(await start(url, entities, 'update')).toMatch(/left these as they are: The column pet.age is/);
    expect(await send(url, 'select name, age, old, legs, chip from pet')).toEqual([
      { name: 'Rex', age: 'seven', old: 'kept', legs: 4, chip: null },
    ]);
    expect(await count(url, 'names')).toBe(1);

    await using(
      runnerFor(url, entities, 'update').withPropertyValues('spring.jpa.show-sql=true'),
      async (source, { log }) => {
        expect(log.text).not.toMatch(/ (create|alter|drop) |cannot add/i);
        const insert = (old, chip) =>
          source.query(`insert into pet (name, age, old, chip) values ('', '', '${old}', '${chip}')`);
        await insert('a', 'a');
        await expect(insert('b', 'a')).rejects.toBeInstanceOf(DuplicateKeyError);
        await expect(insert('a', 'b')).rejects.toBeInstanceOf(DuplicateKeyError);
        await expect(source.manager.update('pet', 1, { owner: { id: 9 } })).rejects.toBeInstanceOf(
          ForeignKeyViolationError,
        );
        const deleted = await source.query('delete from pet').then(
          () => true,
          () => false,
        );
        expect(deleted).toBe(vendor !== 'sqlite');
      },
    );
  });

  test('update stops at a column for which the rows have no value', async () => {
    const url = await newUrl();
    await send(url, 'create table pet (id integer primary key)', 'insert into pet values (1)');
    const failure = await runnerFor(url, [pet({ name: { type: String } })], 'update').runAndFail();
    expect(failure.message).toContain('TYPEORM_SCHEMA_FAILED');
    expect(await send(url, 'select * from pet')).toEqual([{ id: 1 }]);
  });

  test("create empties the entities' tables and no others, and create-drop drops them at the end", async () => {
    const url = await newUrl();
    await start(url, [named, owner, view], 'create');
    await send(
      url,
      "insert into owner (mood) values ('up')",
      'create table other (owner_id integer, foreign key (owner_id) references owner (id) on delete cascade)',
      'insert into other values (1)',
    );
    await using(runnerFor(url, [named, owner, view], 'create-drop'), async ({ manager }) => {
      expect(await manager.count('owner')).toBe(0);
      await expect(manager.insert('pet', { name: '', owner: { id: 9 } })).rejects.toBeInstanceOf(
        ForeignKeyViolationError,
      );
    });
    await expect(count(url, 'owner')).rejects.toThrow(/owner/);
    expect(await count(url, 'other')).toBe(1);
  });

  test('replicas may update at once', async () => {
    const url = await newUrl();
    await send(url, 'select 1');
    await Promise.all([1, 2, 3].map(() => start(url, [named, owner], 'update')));
    expect(await count(url, 'pet')).toBe(0);
  });

  test("TypeORM's own migrations run once, and a rebuilt table keeps the rows that refer to it", async () => {
    const url = await newUrl();
    await start(
      url,
      [pet({}, { relations: { owner: { ...owned.relations.owner, onDelete: 'CASCADE' } } }), owner],
      'update',
    );
    await using(runnerFor(url, [pet({}, owned), owner], 'none'), async ({ manager }) =>
      manager.save('pet', { owner: await manager.save('owner', {}) }),
    );
    class Tidy1700000000000 {
      up = (runner) => runner.dropColumn('owner', 'mood');
    }
    for (let i = 0; i < 2; i++) await start(url, [], 'none', { migrations: [Tidy1700000000000], migrationsRun: true });
    expect([await count(url, 'pet'), await send(url, 'select * from owner')]).toEqual([1, [{ id: 1 }]]);
  });
});
