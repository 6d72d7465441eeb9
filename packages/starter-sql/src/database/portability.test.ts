import fc from 'fast-check';
import { describeMariaDb, mariaDbUrl } from '#testing/mariadb';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { classesOf } from '../errors/data-access-errors';
import { sql, TransactionTemplate } from '../index';
import { open, rowsOf } from './notes.fixture';

const SEED = { seed: 20_270_301, numRuns: 120 };
const ZONES = ['UTC', 'America/Chicago', 'Asia/Kolkata', 'Europe/Berlin', 'Pacific/Kiritimati', 'Australia/Lord_Howe'];
const TABLES = `
  create table item (id serial primary key, word text, count bigint, ratio double precision, flag boolean,
    plain timestamp, zoned timestamptz, day date, data jsonb, bytes bytea);
  create table shelf (id integer primary key); create table jar (shelf integer references shelf (id))`;
const IN_MYSQL = TABLES.replace(/timestamp(tz)?/g, 'datetime(3)')
  .replace('jsonb', 'json')
  .replace('bytea', 'blob');

// A few days, so that times meet. The clocks go forward in Berlin on the second of them.
const time = fc
  .integer({ min: 0, max: 4 * 48 })
  .chain((halfHours) =>
    fc.constantFrom(0, 0, 1, 999).map((millis) => new Date(Date.UTC(2027, 2, 27) + halfHours * 1_800_000 + millis)),
  );
const text = fc.string({ unit: 'grapheme', maxLength: 6 }).filter((word) => !word.includes('\0'));
const orNull = (value) => fc.option(value, { freq: 6 });
const item = fc.record({
  word: orNull(text),
  count: orNull(fc.oneof(fc.integer(), fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }))),
  ratio: orNull(fc.double({ noNaN: true }).filter((n) => !Object.is(n, -0))),
  flag: orNull(fc.boolean()),
  plain: orNull(time),
  zoned: orNull(
    fc.oneof(time, fc.date({ min: new Date('0001-01-01Z'), max: new Date('9999-12-30Z'), noInvalidDate: true })),
  ),
  day: orNull(fc.oneof(time, fc.constant('2027-03-28'))),
  data: orNull(fc.record({ list: fc.array(fc.oneof(text, fc.integer(), fc.boolean()), { maxLength: 2 }) })),
  bytes: orNull(fc.uint8Array({ maxLength: 4 }).map(Buffer.from)),
  // As current_timestamp writes it, which is in UTC.
  isStamped: fc.boolean(),
});
const question = fc.record({
  column: fc.constantFrom('plain', 'zoned', 'day'),
  operator: fc.constantFrom('<', '<=', '=', '!=', '>=', '>', 'in', 'not in'),
  times: fc.array(time, { maxLength: 3 }),
});

const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 4 },
    fc.record({ write: fc.integer({ min: 1, max: 8 }), table: fc.constantFrom('shelf', 'shelf', 'jar') }),
    fc.record({
      steps: fc.array(tie('step'), { maxLength: 4 }),
      propagation: fc.constantFrom('REQUIRED', 'NESTED', 'NESTED', 'SUPPORTS', 'MANDATORY', 'NEVER'),
      ending: fc.constantFrom('return', 'return', 'throw', 'throw harmlessly', 'veto'),
      isCaught: fc.boolean(),
    }),
  ),
}));
class Harmless extends Error {}

describePostgres('SQLite and PostgreSQL', () => compareWith(postgresUrl));
describeMariaDb('SQLite and MariaDB', () => compareWith(mariaDbUrl, true));

/** `isMysql` leaves out the infinities, and a zone that is further ahead than the 13 hours that MariaDB takes as an offset. */
function compareWith(newUrl, isMysql = false) {
  async function both(timeZone) {
    const pair = [await open({ timeZone }), await open({ url: await newUrl(), timeZone })];
    for (const db of pair) await rowsOf(db, db.vendor === 'mysql' ? IN_MYSQL : TABLES);
    return pair;
  }

  test.each(ZONES.filter((zone) => !isMysql || zone !== 'Pacific/Kiritimati'))(
    'give the same values, matches and order in %s',
    async (zone) => {
      const pair = await both(zone);
      const answers = async (db, items, questions) => {
        await rowsOf(db, 'delete from item');
        for (const { isStamped, ...row } of items) {
          const stamp =
            isStamped && zone === 'UTC' && row.plain
              ? { plain: row.plain.toISOString().slice(0, 19).replace('T', ' ') }
              : {};
          await db
            .insertInto('item')
            .values({ ...row, ...stamp, data: sql.val(row.data) })
            .execute();
        }
        const found = [await db.selectFrom('item').selectAll().orderBy('id').execute()];
        for (const { column, operator, times } of questions) {
          const value = operator.endsWith('in') ? times : (times[0] ?? null);
          const query = db.selectFrom('item').select('id').where(column, operator, value);
          found.push(
            await query
              .orderBy(column, (by) => by.asc().nullsLast())
              .orderBy('id')
              .execute(),
          );
        }
        return found;
      };
      const property = fc.asyncProperty(
        fc.array(
          item.filter(({ ratio }) => !isMysql || Math.abs(ratio) !== Infinity),
          { maxLength: 6 },
        ),
        fc.array(question, { maxLength: 5 }),
        async (...given) => {
          expect(await answers(pair[0], ...given)).toEqual(await answers(pair[1], ...given));
        },
      );
      await fc.assert(property, { ...SEED, numRuns: 60 });
    },
  );

  test('keep the same rows, and report the same, for any shape of transactions', async () => {
    const pair = await both('UTC');
    const outcome = async (db, steps) => {
      const template = new TransactionTemplate(db.transactionManager);
      const seen = [];
      const note = (error) => seen.push(`${classesOf(error)[0].name} ${error.description ? error.code : ''}`);
      async function perform({ write, table, steps, propagation, ending, isCaught }) {
        // Only a savepoint makes a failed statement cost the same on both.
        if (write)
          return template
            .execute(() => rowsOf(db, `insert into ${table} values (${write})`), { propagation: 'NESTED' })
            .catch(note);
        const work = async (status) => {
          if (db.transactionManager.currentStatus())
            status.registerSynchronization({ afterCompletion: (_, how) => seen.push(how) });
          for (const inner of steps) await perform(inner);
          if (ending === 'veto') status.setRollbackOnly();
          else if (ending !== 'return') throw ending === 'throw' ? new RangeError() : new Harmless();
        };
        await template
          .execute(work, { propagation, noRollbackFor: Harmless })
          .catch((error) => (isCaught ? note(error) : Promise.reject(error)));
      }
      await rowsOf(db, 'delete from jar; delete from shelf');
      for (const one of steps) await perform(one).catch(note);
      return [
        seen,
        await rowsOf(db, 'select id from shelf order by 1'),
        await rowsOf(db, 'select shelf from jar order by 1'),
      ];
    };
    const property = fc.asyncProperty(fc.array(step, { maxLength: 5 }), async (steps) => {
      expect(await outcome(pair[0], steps)).toEqual(await outcome(pair[1], steps));
    });
    await fc.assert(property, SEED);
  });

  test('find nothing in an empty list, also one that is joined by hand', async () => {
    const query = (not) =>
      sql`select count(*) as n from shelf where id ${sql.raw(not)} in (${sql.join([])}) and 'in ()' = replace('in []', '[]', '()')`;
    for (const db of await both('UTC')) {
      await rowsOf(db, 'insert into shelf values (1)');
      expect([(await query('').execute(db)).rows, (await query('not').execute(db)).rows]).toEqual([
        [{ n: 0 }],
        [{ n: 1 }],
      ]);
    }
  });
}
