import { Column, CreateDateColumn, DataSource, Entity, LessThan, PrimaryGeneratedColumn } from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { describePostgres, postgresUrl } from '#testing/postgres';
import { runnerFor, using } from '../application.fixture';

@Entity()
class Sample {
  @PrimaryGeneratedColumn() id: number;
  @Column() text: string;
  @Column() flag: boolean;
  @Column() at: Date;
  @Column('date') day: string;
  @Column('time') time: string;
  @Column('bigint') big: string;
  @Column('decimal', { precision: 8, scale: 2 }) price: string;
  @Column('json') data: unknown;
  @Column('simple-array') tags: string[];
  @Column('simple-enum', { enum: ['a', 'b'] }) kind: string;
  @CreateDateColumn() made: Date;
}

const at = new Date('2027-03-01T23:30:00.000Z');
const sample = () => ({
  ...{ text: '5', flag: true, at, day: '2027-03-01', time: '10:20:30', big: '12', price: '1.50' },
  ...{ data: { list: [1, '2'] }, tags: ['x', 'y'], kind: 'b' },
});

/** TypeORM by itself, on its own drivers. libsql has the interface of better-sqlite3. */
function plain(url: string) {
  const options = url.startsWith('sqlite:')
    ? { type: 'better-sqlite3', database: url.slice('sqlite:'.length), driver: require('libsql') }
    : url.startsWith('postgres')
      ? { type: 'postgres', url, driver: require('pg') }
      : {
          type: 'mariadb',
          url,
          driver: require('../../../starter-sql/node_modules/mysql2'),
          connectorPackage: 'mysql2',
        };
  return new DataSource({ ...options, entities: [Sample] });
}

describeEveryDatabase((newUrl, vendor) => {
  test('reads what plain TypeORM has written, and writes what that would', async () => {
    const url = await newUrl();
    const before = await plain(url).initialize();
    await before.synchronize();
    await before.manager.save(Sample, sample());
    await using(runnerFor(url, [Sample], 'validate'), async (source) => {
      const saved = await source.manager.save(Sample, sample());
      expect(saved).toMatchObject({ id: 2, made: expect.any(Date) });
      const all = async (from) => [
        await from.manager.find(Sample, { order: { id: 'ASC' } }),
        // A day is text on MySQL, as for Database.
        (await from.query('select * from sample order by id')).map((row) =>
          vendor === 'mysql' ? { ...row, day: 0 } : row,
        ),
      ];
      const [entities, rows] = await all(source);
      expect([entities, rows]).toEqual(await all(before));
      expect({ ...rows[1], id: 1, made: 0 }).toEqual({ ...rows[0], made: 0 });
      expect(entities[0]).toMatchObject({ at, day: '2027-03-01', flag: true, data: { list: [1, '2'] } });

      expect(await source.manager.countBy(Sample, { at: LessThan(new Date(at.getTime() + 1000)) })).toBe(2);
      expect(
        await source.query(`select id from sample where at = ${vendor === 'postgresql' ? '$1' : '?'}`, [at]),
      ).toHaveLength(2);
      expect((await source.manager.update(Sample, { flag: true }, { big: '9007199254740993' })).affected).toBe(2);
      expect((await source.manager.findOneBy(Sample, { id: 1 })).big).toBe('9007199254740993');
      expect((await source.manager.delete(Sample, 1)).affected).toBe(1);
    }).finally(() => before.destroy());
  });
});

describePostgres('spring.datasource.time-zone', () => {
  test('gives a timestamp one meaning for TypeORM and Database', async () => {
    const runner = runnerFor(await postgresUrl(), [Sample], 'create').withPropertyValues(
      'spring.datasource.time-zone=Asia/Tokyo',
    );
    await using(runner, async (source, { db }) => {
      const { made } = await source.manager.save(Sample, sample());
      expect(await source.query('select at::text from sample')).toEqual([{ at: '2027-03-02 08:30:00' }]);
      expect(await db.selectFrom('sample').select(['at', 'made']).execute()).toEqual([{ at, made }]);
      expect(await source.manager.findOneBy(Sample, { at })).toMatchObject({ at, day: '2027-03-01' });
    });
  });
});
