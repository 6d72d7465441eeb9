import fs from 'node:fs';
import path from 'node:path';
import { application, run, workspace } from '#testing/application';
import { scratchFolder } from '#testing/scratch';

const MAIN = `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
  @SpringBootApplication() export class App {}
  void SpringApplication.run(App);`;

const LIBRARY = {
  'resources/application.properties': `spring.datasource.url=sqlite:library.db
    spring.jpa.hibernate.ddl-auto=create-drop
    spring.jpa.open-in-view=false
    spring.jpa.properties.hibernate.format_sql=true
    spring.jpa.show-sqll=true`,
  'src/main.ts': MAIN,
  'src/deep/unseen.ts': `import { Entity, EventSubscriber, PrimaryColumn } from 'typeorm';
    @Entity() class Unseen { @PrimaryColumn('integer') id!: number; }
    @EventSubscriber() class Crier { afterInsert({ entity }) { console.log('> inserted ' + entity.title); } }`,
  'src/books.ts': `import { CommandLineRunner, Component, Repository } from '@vernal/boot';
    import { Pageable, Transactional } from '@vernal/starter-sql';
    import { repositoryOf } from '@vernal/starter-typeorm';
    import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
    @Entity() class Book { @PrimaryGeneratedColumn() id!: number; @Column('text') title!: string; }
    @Repository() class BookRepository extends repositoryOf(Book) {
      @Transactional() async add(title: string) {
        await this.save({ title });
        if (title === 'lost') throw new Error();
      }
    }
    @Component({ inject: [BookRepository, DataSource] }) class Report extends CommandLineRunner {
      constructor(private books, private source) { super(); }
      async run() {
        for (const title of ['Emma', 'lost']) await this.books.add(title).catch(() => {});
        console.log('> ' + JSON.stringify((await this.books.findAll(Pageable.of(0, 5, 'title'))).content));
        console.log('> ' + (await this.source.query('select * from unseen')).length);
      }
    }`,
};
const SAID = ['inserted Emma', 'inserted lost', '[{"id":1,"title":"Emma"}]', '0'];

function withTypeOrm(files: Record<string, string>, layout = {}) {
  const dir = application(files, { uses: ['boot', 'starter-sql', 'starter-typeorm'], others: ['typeorm'], ...layout });
  fs.symlinkSync(
    fs.realpathSync(path.join(__dirname, '../node_modules/typeorm')),
    path.join(dir, 'node_modules/typeorm'),
    'junction',
  );
  return dir;
}

test('as ESM without emitted types, the scan finds unexported entities and subscribers, and other keys are named', async () => {
  const dir = withTypeOrm(LIBRARY, { type: 'module', compilerOptions: { emitDecoratorMetadata: false } });
  const { said, output, status } = await run(dir);
  expect({ said, status, output }).toMatchObject({ said: SAID, status: 0 });
  expect(output).toMatch(/show-sqll.*did you mean spring.jpa.show-sql[^]*format_sql/);
  expect(output).not.toContain('open-in-view');
});

test('works in a bundle', async () => {
  const compilerOptions = {
    target: 'es2022',
    module: 'node20',
    experimentalDecorators: true,
    noCheck: true,
    types: [],
    rootDir: 'src',
    outDir: 'dist',
  };
  const dir = withTypeOrm({ ...LIBRARY, 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }) });
  const built = await run(dir, {
    main: path.relative(dir, path.join(workspace, 'packages/cli/bin/vernal.js')),
    args: ['build'],
  });
  expect(built).toMatchObject({ status: 0 });
  const deployed = path.join(scratchFolder(), 'deployed');
  fs.renameSync(path.join(dir, 'build'), deployed);
  expect(await run(deployed, { main: 'main.js' })).toMatchObject({ said: SAID, status: 0 });
});

test('with standard decorators, an EntitySchema is found by its repository', async () => {
  const tags = `import { CommandLineRunner, Component } from '@vernal/boot';
    import { InjectRepository } from '@vernal/starter-typeorm';
    import { EntitySchema } from 'typeorm';
    const Tag = new EntitySchema({ name: 'Tag', columns: { word: { type: String, primary: true } } });
    @Component() class Report extends CommandLineRunner {
      @InjectRepository(Tag) tags;
      async run() { await this.tags.save({ word: 'new' }); console.log('> ' + (await this.tags.count())); }
    }`;
  const compilerOptions = { experimentalDecorators: false, emitDecoratorMetadata: false };
  expect(await run(withTypeOrm({ 'src/main.ts': MAIN, 'src/tags.ts': tags }, { compilerOptions }))).toMatchObject({
    said: ['1'],
  });
});

test('an application with starter-sql alone neither installs nor loads an ORM', async () => {
  const main = `${MAIN}\nprocess.on('exit', () => console.log('> ' + Object.keys(require.cache).filter((file) => /typeorm|drizzle/.test(file))));`;
  expect(await run(application({ 'src/main.ts': main }, { uses: ['boot', 'starter-sql'] }))).toMatchObject({
    said: [''],
    status: 0,
  });
  for (const name of ['starter-sql', 'test']) {
    const { dependencies, peerDependencies } = require(path.join(workspace, 'packages', name, 'package.json'));
    expect(JSON.stringify([dependencies, peerDependencies])).not.toMatch(/typeorm|drizzle/);
  }
});
