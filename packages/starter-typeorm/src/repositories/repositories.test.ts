import { Repository, Service } from '@vernal/boot';
import { Pageable, Transactional } from '@vernal/starter-sql';
import {
  BaseEntity,
  Column,
  DataSource,
  Entity,
  EntityManager,
  EntitySchema,
  JoinTable,
  ManyToMany,
  ManyToOne,
  PrimaryGeneratedColumn,
  Repository as OrmRepository,
} from 'typeorm';
import { describeEveryDatabase } from '#testing/databases';
import { fail, ignore, runnerFor, using } from '../application.fixture';
import { InjectRepository, JpaRepository, repositoryOf } from '../index';

@Entity()
class Author extends BaseEntity {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column({ select: false, default: '' }) password: string;
}

class Size {
  @Column({ nullable: true }) pages: number;
}

@Entity()
class Book {
  @PrimaryGeneratedColumn() id: number;
  @Column({ name: 'the_title' }) title: string;
  @Column(() => Size) size: Size;
  @ManyToOne(() => Author) author: Author;
  @ManyToMany(() => Author) @JoinTable() readers: Author[];
}

const Tag = new EntitySchema({ name: 'Tag', columns: { word: { type: String, primary: true } } });
repositoryOf(Tag);

@Repository()
class BookRepository extends repositoryOf(Book) {
  titled(title: string) {
    return this.findBy({ title });
  }

  @Transactional() async addAndFail(title: string) {
    await this.save({ title }).then(fail);
  }
}

const inMemory = runnerFor(undefined, [Author, Book, Tag]).withUserConfiguration(BookRepository);

test('is injected by a decorator or a list, for a class or a schema, and as a class that extends it', async () => {
  @Service()
  class Clock {}
  @Repository({ inject: [EntityManager, Clock] })
  class Authors extends repositoryOf(Author) {
    constructor(
      manager,
      readonly clock,
    ) {
      super(manager);
    }
  }
  @Service({ inject: [repositoryOf(Tag), BookRepository, Authors] })
  class Listed {
    @InjectRepository(Book) field;
    constructor(
      readonly tags,
      readonly own,
      readonly authors,
    ) {}
  }
  await using(inMemory.withUserConfiguration(Listed, Authors, Clock), async (source, { context }) => {
    const { tags, own, field, authors } = context.getBean(Listed);
    await Promise.all([tags.save({ word: 'new' }), field.save({ title: 'Emma' }), Author.save({ name: 'Jane' })]);
    await own.addAndFail('Emma').catch(ignore);
    expect([await tags.count(), (await own.titled('Emma')).length, await authors.count()]).toEqual([1, 1, 1]);
    expect(field).toBeInstanceOf(JpaRepository);
    expect(field).toBe(context.getBean(repositoryOf(Book)));

    const extended = own.extend({
      first() {
        return this.titled('Emma');
      },
    });
    expect(await source.transaction((manager) => manager.withRepository(extended).first())).toHaveLength(1);
    expect(source.manager.withRepository(authors).clock).toBeInstanceOf(Clock);
    expect(own.first).toBeUndefined();
  });
});

test('a repository whose constructor uses other beans can be extended, and bound to a runner', async () => {
  @Service()
  class Names {
    usual = 'Jane';
  }
  @Repository({ inject: [DataSource, Names] })
  class Authors extends repositoryOf(Author) {
    name: string;
    constructor(source, names) {
      super(source.manager);
      this.name = names.usual;
    }
    add() {
      return this.save({ name: this.name });
    }
  }
  await using(inMemory.withUserConfiguration(Authors, Names), async (source, { context }) => {
    const authors = context.getBean(Authors);
    const runner = source.createQueryRunner();
    await runner.startTransaction();
    await runner.manager.withRepository(authors).add();
    await runner.rollbackTransaction();
    await runner.release();
    await authors.extend({}).add();
    expect(await authors.find()).toEqual([{ id: 1, name: 'Jane' }]);
  });
});

test("the name of another DataSource is refused, as the rows would go to the application's", () => {
  expect(() =>
    Reflect.apply(InjectRepository, undefined, [Book, 'archive'])(class Archive {}.prototype, 'books'),
  ).toThrow('takes only an entity');
});

test('a page with a join needs no key among its columns, and does need a Pageable', () =>
  using(inMemory, async (_source, { context }) => {
    const books = context.getBean(BookRepository);
    await books.save([{ title: 'Persuasion' }, { title: 'Emma' }]);
    const page = await books.findAll(Pageable.of(0, 1, 'author.name', 'title'), { select: { title: true } });
    expect(page).toMatchObject({ content: [{ title: 'Emma' }], totalElements: 2 });
    await expect(books.findAll({ where: { id: 1 } })).rejects.toMatchObject({ code: 'PAGE_INVALID' });
  }));

test('a parameter that does not say its entity is not given a guess', async () => {
  @Service()
  class Vague {
    constructor(readonly authors: OrmRepository<Author>) {}
  }
  expect((await inMemory.withUserConfiguration(Vague).runAndFail()).message).toMatch(/JpaRepository<Author>/);
});

test('refuses the repository of what is no entity', async () => {
  class Plain {}
  @Service({ inject: [repositoryOf(Plain)] })
  class Needy {}
  expect((await inMemory.withUserConfiguration(Needy).runAndFail()).message).toMatch(
    /Plain has a repository, and is not among/,
  );
  expect(() => repositoryOf(undefined)).toThrow(/undefined/);
});

describeEveryDatabase((newUrl) => {
  test('reads pages', async () => {
    await using(runnerFor(await newUrl(), [Author, Book], 'create'), async ({ manager }, { context }) => {
      const books = context.getBean(repositoryOf(Book));
      const [zola, austen] = await manager.save(Author, [{ name: 'Zola' }, { name: 'Austen' }]);
      const readers = [zola, austen];
      for (const [title, pages, author] of [
        ['c', 1, zola],
        ['a', null, austen],
        ['d', 1, null],
        ['b', 2, austen],
        ['e', 1, zola],
      ])
        await books.save({ title, size: { pages }, author, readers });
      const titles = async (page) => (await page).content.map(({ title }) => title).join('');

      const second = await books.findAll(Pageable.of(1, 2, 'title,desc'));
      expect(second).toMatchObject({
        content: [{ title: 'c' }, { title: 'b' }],
        totalElements: 5,
        totalPages: 3,
        number: 1,
      });
      expect(await books.findAll(Pageable.of(7, 2))).toMatchObject({ content: [], totalElements: 5 });
      for (const options of [
        {},
        { relations: { readers: true, author: true } },
        { select: { id: true, title: true } },
      ]) {
        const sorted = (...sort) => titles(books.findAll(Pageable.of(0, 4, ...sort), options));
        expect(await sorted('size.pages')).toBe('cdeb');
        expect(await sorted('size.pages,desc')).toBe('abcd');
        expect(await sorted('author.name', 'title,desc')).toBe('baec');
      }
      const joined = await books.findAll(Pageable.of(0, 2, 'size.pages'), {
        relations: { readers: true },
        order: { title: 'DESC' },
      });
      expect([await titles(joined), joined.totalElements, joined.content[0].readers.length]).toEqual(['ed', 5, 2]);
      const query = books.createQueryBuilder('b').innerJoin('b.author', 'a').where('a.name = :name', { name: 'Zola' });
      expect(await titles(books.page(query, Pageable.of(0, 5, 'title,desc')))).toBe('ec');

      for (const key of [
        'nothing',
        'the_title',
        'author.password',
        'readers.name',
        'title; drop table book',
        '__proto__',
      ])
        await expect(books.findAll(Pageable.of(0, 2, key))).rejects.toMatchObject({ code: 'PAGE_INVALID' });
      await expect(books.findAll(Pageable.of(0, 2), { take: 1 })).rejects.toMatchObject({ code: 'PAGE_INVALID' });
    });
  });
});
