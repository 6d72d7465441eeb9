import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { application, launch, MAIN } from '#testing/application';
import { scratchFolder, writeFiles } from '#testing/scratch';
import { exec, workspace } from '../project';
import { tool } from '../tools';
import { ZOO, ZOO_CLIENT } from './zoo';

const TOOLS = path.join(__dirname, 'tools.mjs');
const apps = path.join(workspace, 'apps');

const examples = fs.readdirSync(apps).filter((name) => {
  const { dependencies = {} } = JSON.parse(fs.readFileSync(path.join(apps, name, 'package.json'), 'utf8'));
  return '@vernal/starter-web' in dependencies;
});

function link(folder: string, name: string, target: string): string {
  fs.mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  fs.symlinkSync(fs.realpathSync(target), path.join(folder, 'node_modules', name), 'junction');
  return folder;
}

const zoo = () =>
  link(
    application({ 'src/main.ts': MAIN, 'src/zoo.ts': ZOO }, { uses: ['boot', 'starter-web'] }),
    'zod',
    path.join(workspace, 'node_modules/zod'),
  );

/** Runs a service on an empty database, and gives `use` its address and a folder that has its document. */
async function serving<T>(app: string, use: (url: string, folder: string) => Promise<T>): Promise<T> {
  const folder = scratchFolder({ 'package.json': '{ "type": "module" }' });
  const args = [
    '--server.port=0',
    '--server.address=127.0.0.1',
    '--springdoc.api-docs.enabled=true',
    `--spring.datasource.url=sqlite:${path.join(folder, 'test.db')}`,
  ];
  const service = launch(app, { args, env: { CONDUIT_SECRET: randomBytes(32).toString('hex') } });
  try {
    const [, url] = await service.prints(/started on port \d+: (\S+)\/[^]*Started/);
    writeFiles(folder, { 'openapi.json': await (await fetch(`${url}/v3/api-docs`)).text() });
    return await use(new URL(url).origin, folder);
  } finally {
    await service.stop();
  }
}

const problemsIn = async (folder: string) =>
  JSON.parse(await exec(folder, process.execPath, TOOLS, 'validate', path.join(folder, 'openapi.json')));

/** Generates a client, compiles a program that uses it under `strict`, and resolves to what that prints. */
async function callThroughClient(url: string, folder: string, program: string) {
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', lib: ['es2023', 'dom'], types: [] };
  writeFiles(link(folder, 'openapi-fetch', tool('openapi-fetch')), {
    'api.d.ts': await exec(folder, process.execPath, TOOLS, 'types', 'openapi.json'),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'client.ts': `import createClient from 'openapi-fetch';
      import type { paths } from './api.js';
      const api = createClient<paths>({ baseUrl: '${url}' });
      ${program}`,
  });
  await exec(folder, process.execPath, path.join(workspace, 'node_modules/typescript/bin/tsc'));
  return JSON.parse(await exec(folder, process.execPath, 'client.js'));
}

test.each(examples)('the document of the example %s passes the validators', (name) =>
  serving(path.join(apps, name), async (_url, folder) => expect(await problemsIn(folder)).toEqual([])),
);

test('the validators refuse a document that is wrong', async () => {
  const paths = { '/a/{id}': { get: { responses: { 200: {} } } } };
  const folder = scratchFolder({
    'openapi.json': JSON.stringify({ openapi: '3.1.0', info: { title: '', version: '' }, paths }),
  });
  expect(JSON.stringify(await problemsIn(folder))).toMatch(/missingProperty":"description[^]*path-parameters-defined/);
});

test('a generated client compiles and calls the example service', () =>
  serving(path.join(apps, 'bookshelf'), async (url, folder) => {
    const program = `
      const { data: book } = await api.POST('/books', { body: { title: 'Emma', author: 'Jane Austen', copies: 2 } });
      await api.POST('/loans', { body: { bookId: book!.id, member: 'Ada' } });
      const { data: lent } = await api.GET('/books/{id}', { params: { path: { id: book!.id } } });
      const { error } = await api.GET('/books/{id}', { params: { path: { id: 999999 } } });
      console.log(JSON.stringify([lent!.title, lent!.available, error?.status]));`;
    expect(await callThroughClient(url, folder, program)).toEqual(['Emma', 1, 404]);
  }));

test('a service with one of everything has a valid document, and a client that works', () =>
  serving(zoo(), async (url, folder) => {
    expect(await problemsIn(folder)).toEqual([]);
    const keeper = { name: 'Ada', since: '1970-01-01T00:00:00.000Z' };
    expect(await callThroughClient(url, folder, ZOO_CLIENT)).toEqual([
      ['owl'],
      3,
      '2031-04-09T10:00:00.000Z',
      keeper,
      404,
      3,
    ]);
  }));
