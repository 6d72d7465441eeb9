import fs from 'node:fs';
import path from 'node:path';
import { dataJpaTest, jdbcTest } from '@vernal/test';
import { application } from '#testing/application';
import { describeEveryDatabase } from '#testing/databases';
import { send } from './application.fixture';
import { repositoryOf } from './index';

const folder = application(
  {
    'src/main.ts': `import { SpringBootApplication } from '@vernal/boot';
      @SpringBootApplication() export class App {}`,
    'src/books.ts': `import { Component, Repository, Service } from '@vernal/boot';
      import { repositoryOf, TypeOrmCustomizer } from '@vernal/starter-typeorm';
      import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
      @Entity() export class Book { @PrimaryGeneratedColumn() id: number; @Column({ unique: true }) title: string; }
      @Repository() export class Books extends repositoryOf(Book) {}
      @Component() class Prefix extends TypeOrmCustomizer { customize(options) { options.entityPrefix = 'my_'; } }
      @Service() class Mailer { constructor() { throw new Error('left out'); } }`,
  },
  { uses: ['boot', 'starter-sql', 'starter-typeorm'] },
);
fs.symlinkSync(
  fs.realpathSync(path.join(__dirname, '../node_modules/typeorm')),
  path.join(folder, 'node_modules/typeorm'),
  'junction',
);
const { App } = require(path.join(folder, 'src/main.ts'));
const { Book, Books } = require(path.join(folder, 'src/books.ts'));
const sql = "insert into my_book (title) values ('Emma')";

test('dataJpaTest has the entities, repositories and customizers, and jdbcTest has no TypeORM', async () => {
  await using app = await dataJpaTest(App, { sql });
  expect(await app.getBean(Books).find()).toEqual([{ id: 1, title: 'Emma' }]);
  await using plain = await jdbcTest(App, { repositories: [] });
  expect(plain.context.getBeanNamesForType(repositoryOf(Book))).toEqual([]);
});

describeEveryDatabase((newUrl) => {
  test("TypeORM's writes are rolled back, and create-drop still drops", async () => {
    const url = await newUrl();
    const properties = { 'spring.datasource.url': url, 'spring.jpa.hibernate.ddl-auto': 'create-drop' };
    const app = await dataJpaTest(App, { sql, properties });
    const books = app.getBean(Books);
    await expect(books.insert({ title: 'Emma' })).rejects.toThrow();
    await Promise.all([books.save({ title: 'Persuasion' }), books.insert({ title: 'Sanditon' })]);
    expect(await books.count()).toBe(3);
    await app.rollback();
    expect(await books.count()).toBe(1);
    await app.close();
    await expect(send(url, 'select * from my_book')).rejects.toThrow(/my_book/);
  });
});
