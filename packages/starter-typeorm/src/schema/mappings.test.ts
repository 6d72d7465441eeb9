import { DataAccessError } from '@vernal/starter-sql';
import * as orm from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { runnerFor, using } from '../application.fixture';

@orm.Entity()
@orm.Tree('closure-table')
class Genre {
  @orm.PrimaryGeneratedColumn() id: number;
  @orm.Column() name: string;
  @orm.TreeParent() parent: Genre;
  @orm.TreeChildren() children: Genre[];
}

@orm.Entity()
class Cover {
  @orm.PrimaryGeneratedColumn('uuid') id: string;
}

@orm.Entity()
@orm.TableInheritance({ column: { type: 'varchar', name: 'kind' } })
@orm.Unique(['title', 'year'])
@orm.Check('year > 0')
class Work {
  @orm.PrimaryGeneratedColumn() id: number;
  @orm.Index() @orm.Column({ length: 80 }) title: string;
  @orm.Column() year: number;
  @orm.Column({ generatedType: 'STORED', asExpression: 'year + 1', nullable: true, insert: false, update: false })
  next: number;
  @orm.Column('simple-enum', { enum: ['new', 'old'], default: 'new' }) state: string;
  @orm.VersionColumn() version: number;
  @orm.UpdateDateColumn() changed: Date;
  @orm.DeleteDateColumn() deleted: Date;
  @orm.OneToOne(() => Cover, { cascade: true }) @orm.JoinColumn() cover: Cover;
  @orm.ManyToMany(() => Genre, { lazy: true }) @orm.JoinTable() genres: Promise<Genre[]>;
}

@orm.ChildEntity()
class Film extends Work {
  @orm.Column({ nullable: true }) minutes: number;
}

const ENTITIES = [Genre, Cover, Work, Film];

describeEveryDatabase((newUrl, vendor) => {
  const starting = (url, mode) =>
    runnerFor(url, ENTITIES, mode, { uuidExtension: 'pgcrypto', installExtensions: false });
  const differences = async (source) =>
    (await source.driver.createSchemaBuilder().log()).upQueries.map(({ query }) => query);

  test('ddl-auto makes the schema that synchronize would, and update then has nothing to do', async () => {
    const [ours, theirs] = [await newUrl(), await newUrl()];
    const expected = await using(starting(theirs, 'none'), async (source) => {
      await source.synchronize();
      return differences(source);
    });
    await using(starting(ours, 'create'), () => {});
    expect(await using(starting(ours, 'create'), differences)).toEqual(expected);
    for (const url of [ours, theirs]) {
      const log = await using(
        starting(url, 'update').withPropertyValues('spring.jpa.show-sql=true'),
        (_, { log }) => log.text,
      );
      expect(log).not.toMatch(/ (create|alter|drop) |cannot add|left these/i);
    }
  });

  test('trees, inheritance, lazy relations, versions and soft deletes work', async () => {
    await using(starting(await newUrl(), 'create'), async ({ manager }) => {
      const art = await manager.save(Genre, manager.create(Genre, { name: 'art' }));
      const noir = await manager.save(manager.create(Genre, { name: 'noir', parent: art }));
      expect(await manager.getTreeRepository(Genre).findTrees()).toMatchObject([
        { name: 'art', children: [{ name: 'noir' }] },
      ]);

      const film = manager.create(Film, { title: 'M', year: 1931, minutes: 117, cover: {} });
      film.genres = Promise.resolve([noir]);
      await manager.save(film);
      expect(await manager.save(Object.assign(film, { minutes: 110 }))).toMatchObject({ version: 2 });
      const found = await manager.transaction((own) => own.findOneBy(Work, { title: 'M' }));
      expect(found).toBeInstanceOf(Film);
      expect([found.next, await found.genres]).toMatchObject([1932, [{ name: 'noir' }]]);

      await manager.softRemove(found);
      expect(await manager.count(Work)).toBe(0);
      await manager.recover(found);
      await manager.remove(found);
      expect(await manager.count(Work, { withDeleted: true })).toBe(0);
      // TypeORM makes no checks on MySQL.
      const failure = await manager.save(Film, { title: 'N', year: 0 }).catch((error) => error);
      expect(failure instanceof DataAccessError).toBe(vendor !== 'mysql');
    });
  });
});
