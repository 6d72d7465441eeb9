import { Component, Service } from '@vernal/boot';
import {
  DuplicateKeyError,
  ForeignKeyViolationError,
  Transactional,
  TransactionalEventListener,
  TransactionTemplate,
} from '@vernal/starter-sql';
import {
  Column,
  Entity,
  EventSubscriber,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  QueryFailedError,
} from 'typeorm';
import { ormContract } from '#testing/orm-contract';
import { describeEveryDatabase } from '#testing/databases';
import { fail, ignore, runnerFor, using } from '../application.fixture';
import { InjectRepository } from '../index';
import { JoinedDataSource } from './joined-data-source';

@Entity()
class Note {
  @PrimaryColumn() word: string;
}

@Entity()
class Shelf {
  @PrimaryGeneratedColumn() id: number;
  @OneToMany('Jar', 'shelf', { cascade: true }) jars: unknown[];
}

@Entity()
class Jar {
  @PrimaryGeneratedColumn() id: number;
  @Column({ unique: true }) label: string;
  @ManyToOne(() => Shelf, 'jars') shelf: Shelf;
}

const quiet = { debug: ignore, info: ignore, warn: ignore };

describeEveryDatabase((newUrl, vendor) => {
  describe.each(['insert', 'save'])('with %s()', (method) => {
    const notesOn = (manager) => ({
      // save() would take a word that is there for an update.
      write: async (word) => manager.getRepository(Note)[word === 'private' ? 'insert' : method]({ word }),
      read: async () => (await manager.find(Note, { order: { word: 'ASC' } })).map(({ word }) => word),
      transaction: (work, level) => manager.transaction(level?.toUpperCase(), (own) => work(notesOn(own))),
    });
    ormContract(newUrl, vendor, async (db) =>
      notesOn((await JoinedDataSource.open(db, { entities: [Note] }, quiet, false)).manager),
    );
  });

  const pantry = async (options?) => runnerFor(await newUrl(), [Note, Shelf, Jar], 'create', options);
  const inTransaction = (context, work) => context.getBean(TransactionTemplate).execute(work);
  const words = async (source) => (await source.manager.find(Note, { order: { word: 'ASC' } })).map(({ word }) => word);

  test('a save() that fails leaves nothing of its cascade, and the transaction around it goes on', async () => {
    await using(await pantry(), async ({ manager }, { context }) => {
      await manager.save(Jar, { label: 'jam' });
      const error = await inTransaction(context, async () => {
        const thrown = await manager.save(Shelf, { jars: [{ label: 'jam' }] }).catch((each) => each);
        await manager.save(Jar, { label: 'tea' });
        return thrown;
      });
      expect([await manager.count(Shelf), await manager.count(Jar)]).toEqual([0, 2]);
      expect(error).toBeInstanceOf(DuplicateKeyError);
      expect(error).toBeInstanceOf(QueryFailedError);
      expect(error).toMatchObject({
        name: 'QueryFailedError',
        code: error.driverError.code,
        parameters: expect.arrayContaining(['jam']),
      });
      await expect(manager.save(Jar, { label: 'oil', shelf: { id: 99 } })).rejects.toBeInstanceOf(
        ForeignKeyViolationError,
      );
    });
  });

  test('a query runner begins, nests and ends transactions by hand, and as savepoints in an ambient one', async () => {
    await using(await pantry(), async (source, { context }) => {
      const byHand = async () => {
        const runner = source.createQueryRunner();
        await runner.connect();
        await runner.startTransaction();
        await runner.manager.save(Note, { word: 'kept' });
        await runner.manager.transaction((own) => own.save(Note, { word: 'lost' }).then(fail)).catch(ignore);
        await runner.commitTransaction();
        await expect(runner.commitTransaction()).rejects.toThrow(/not started/);
        await runner.startTransaction();
        await runner.manager.save(Note, { word: 'left open' });
        await runner.release();
        await expect(runner.query('select 1')).rejects.toThrow(/released/);
      };
      await expect(inTransaction(context, () => byHand().then(fail))).rejects.toThrow('on purpose');
      expect(await words(source)).toEqual([]);
      await byHand();
      expect(await words(source)).toEqual(['kept']);
    });
  });

  (vendor === 'sqlite' ? test : test.skip)(
    "a query that waits for its own caller's query runner ends at the connection timeout",
    async () => {
      const runner = (await pantry()).withPropertyValues('spring.datasource.hikari.connection-timeout=1500');
      await using(runner, async (source, { context }) => {
        await inTransaction(context, async () => {
          const own = source.createQueryRunner();
          await own.startTransaction();
          await expect(words(source)).rejects.toMatchObject({ code: 'DATABASE_BUSY' });
          await own.release();
        });
      });
    },
  );

  test('a query runner keeps one connection, and gives it back', async () => {
    const runner = (await pantry()).withPropertyValues('spring.datasource.hikari.maximum-pool-size=1');
    await using(runner, async (source) => {
      const own = source.createQueryRunner();
      await Promise.all([own.query('create temporary table scratch (n integer)'), own.query('select 1')]);
      expect(await own.query('select * from scratch')).toEqual([]);
      await own.release();
      expect(await words(source)).toEqual([]);
    });
  });

  test('a stream reads in the ambient transaction, and gives its connection back when it is left', async () => {
    const runner = (await pantry()).withPropertyValues('spring.datasource.hikari.maximum-pool-size=1');
    await using(runner, async (source, { context }) => {
      const stream = () => source.createQueryBuilder(Note, 'n').select('n.word', 'word').stream();
      await inTransaction(context, async () => {
        await source.manager.insert(
          Note,
          Array.from({ length: 250 }, (_, i) => ({ word: `w${i}` })),
        );
        expect(await (await stream()).toArray()).toHaveLength(250);
      });
      for await (const row of await stream()) if (row.word) break;
      expect(await words(source)).toHaveLength(250);
    });
  });

  (vendor === 'sqlite' ? test.skip : test)('a pessimistic lock finds the ambient transaction', async () => {
    await using(await pantry(), async ({ manager }, { context }) => {
      const lock = () => manager.find(Note, { lock: { mode: 'pessimistic_write' } });
      await expect(lock()).rejects.toThrow(/transaction is required/);
      expect(await inTransaction(context, lock)).toEqual([]);
    });
  });

  test('a subscriber that is a bean writes in the transaction of save(), and hears of the real commit', async () => {
    const heard: string[] = [];
    @Component()
    @EventSubscriber()
    class Audit {
      constructor(@InjectRepository(Note) private readonly notes) {}
      listenTo = () => Jar;
      async beforeInsert({ entity, queryRunner }) {
        await this.notes.insert({ word: (queryRunner.data.label = `${entity.label} ${entity.by}`) });
      }
      afterTransactionCommit = ({ queryRunner }) => void heard.push(`commit ${queryRunner.data.label}`);
      afterTransactionRollback = ({ queryRunner }) => void heard.push(`rollback ${queryRunner.data.label}`);
    }
    await using((await pantry({ subscribers: [Audit] })).withUserConfiguration(Audit), async (source, { context }) => {
      const save = (label, by) => source.manager.save(Jar, { label, by });
      await save('jam', 'ann');
      await save('jam', 'bob').catch(ignore);
      await inTransaction(context, () =>
        save('tea', 'cy')
          .then(() => heard.push('saved'))
          .then(fail),
      ).catch(ignore);
      expect(await words(source)).toEqual(['jam ann']);
      expect(heard).toEqual(['commit jam ann', 'rollback jam bob', 'saved', 'rollback tea cy']);
    });
  });

  test('@Transactional and its listeners need no manager', async () => {
    class Noted {}
    @Service()
    class Diary {
      seen: number[] = [];
      constructor(@InjectRepository(Note) private readonly notes) {}
      @Transactional() async note(word, context, then) {
        await this.notes.save({ word });
        await context.publishEvent(new Noted());
        await then();
      }
      @TransactionalEventListener(Noted) async count() {
        this.seen.push(await this.notes.count());
      }
    }
    await using((await pantry()).withUserConfiguration(Diary), async (source, { context }) => {
      const diary = context.getBean(Diary);
      await diary.note('a', context, fail).catch(ignore);
      await diary.note('b', context, ignore);
      expect([diary.seen, await words(source)]).toEqual([[1], ['b']]);
    });
  });
});
