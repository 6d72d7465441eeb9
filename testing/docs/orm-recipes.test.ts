import fs from 'node:fs';
import path from 'node:path';
import { application, MAIN, run, workspace } from '../application';
import { describeEachDatabase } from '../postgres';
import { codeBlocks } from './markdown';

const example = (name: string) => codeBlocks('docs/typeorm.md').find(({ file }) => file === name)!.code;

const trying = (type: string, from: string, steps: string) => `
  import { CommandLineRunner, Component } from '@vernal/boot';
  import { Database, DuplicateKeyError } from '@vernal/starter-sql';
  import { ${type} } from '${from}';
  @Component() class Trial extends CommandLineRunner {
    constructor(private bean: ${type}, private db: Database<any>) { super(); }
    count = async (table) => console.log('> ' + (await this.db.selectFrom(table).selectAll().execute()).length);
    async run() { const told = (error) => console.log('> ' + (error instanceof DuplicateKeyError)); ${steps} }
  }`;

function installed(library: string, home: string, files: Record<string, string>) {
  const dir = application({ 'src/main.ts': MAIN, ...files }, { uses: [...new Set(['boot', 'starter-sql', home])] });
  const folder = fs.realpathSync(path.join(workspace, 'packages', home, 'node_modules', library));
  fs.symlinkSync(folder, path.join(dir, 'node_modules', library), 'junction');
  return dir;
}

describeEachDatabase((newUrl, vendor) => {
  test('the example of TypeORM rolls back', async () => {
    const steps =
      "await this.bean.add('Jane', 'Emma'); await this.bean.add('Other', 'Emma').catch(told); await this.count('author');";
    const dir = installed('typeorm', 'starter-typeorm', {
      'src/books.ts': example('src/books.ts'),
      'src/trial.ts': trying('Library', './books', steps),
    });
    const args = [`--spring.datasource.url=${await newUrl()}`, '--spring.jpa.hibernate.ddl-auto=update'];
    expect(await run(dir, { args })).toMatchObject({ said: ['true', '1'], status: 0 });
  });

  test('the recipe for Drizzle rolls back', async () => {
    const recipe = example('src/notes.ts');
    const forSqlite = recipe
      .replace('node-postgres', 'sqlite-proxy')
      .replace('pg-core', 'sqlite-core')
      .replaceAll('pgTable', 'sqliteTable')
      .replaceAll('NodePgDatabase', 'SqliteRemoteDatabase');
    const steps = "await this.bean.add('a'); await this.bean.add('b', 'a').catch(told); await this.count('note');";
    const dir = installed('drizzle-orm', 'starter-sql', {
      'resources/db/migration/V1__notes.sql': 'create table note (word text primary key);',
      'src/notes.ts': vendor === 'sqlite' ? forSqlite : recipe,
      'src/trial.ts': trying('Notes', './notes', steps),
    });
    expect(await run(dir, { args: [`--spring.datasource.url=${await newUrl()}`] })).toMatchObject({
      said: ['true', '1'],
      status: 0,
    });
  });
});
