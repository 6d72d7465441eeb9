import { Component } from '@vernal/boot';
import { Cacheable, CacheAutoConfiguration } from '@vernal/starter-cache';
import { Page } from '@vernal/starter-sql';
import { BaseEntity, Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { runnerFor, using } from './application.fixture';

class Size {
  @Column('int') pages!: number;
}

@Entity()
class Author extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @OneToMany(() => Book, (book) => book.author, { lazy: true }) declare books: Promise<Book[]>;
}

@Entity()
class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column(() => Size) size!: Size;
  @ManyToOne(() => Author, { eager: true, cascade: true }) author!: Author;
}

@Component()
class Shelf {
  calls = 0;
  @Cacheable('books', { key: () => 'all' }) async page(source) {
    this.calls++;
    return new Page(await source.manager.find(Book), { page: 0, size: 10 }, 1);
  }
}

test('a page of entities is cached without being listed, and a copy loads its relations and can be saved', () => {
  const runner = runnerFor('sqlite::memory:', [Author, Book], 'create').withConfiguration(CacheAutoConfiguration);
  return using(runner.withUserConfiguration(Shelf), async (source, { context }) => {
    await source.manager.save(Book, { size: { pages: 3 }, author: {} });
    const shelf = context.getBean(Shelf);
    const [loaded, cached] = [await shelf.page(source), await shelf.page(source)];
    expect([cached, shelf.calls]).toStrictEqual([loaded, 1]);
    const [book] = cached.content;
    expect([book.size.constructor, book.author.constructor]).toEqual([Size, Author]);
    expect(await book.author.books).toMatchObject([{ id: 1 }]);
    book.size.pages = 4;
    await source.manager.save(book);
    expect(await source.manager.find(Book)).toMatchObject([{ size: { pages: 4 } }]);
  });
});
