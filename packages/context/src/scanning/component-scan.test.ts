import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { contextOf, failureOf, started } from '../context.fixture';
import { ComponentScan, createDecorator, Import, Repository, type ComponentScanOptions } from '../index';

const Marked = createDecorator({ name: 'Marked', on: ['class'] });
Object.assign(globalThis, { vernal: { ...require('../index'), Marked } });

const root = scratchFolder({
  'shop/a.js': `class Base {} class Alpha extends Base {} vernal.Service()(Alpha); module.exports = { Base, Alpha };`,
  'shop/data/b.js': `class Books {} vernal.Repository()(Books); class Tagged {} vernal.Marked(Tagged);`,
  'shop/legacy/c.js': `class Old {} vernal.Service()(Old);`,
  'nested/setup.js': `class Setup { made() {} }
    vernal.Bean()(Setup.prototype, 'made');
    vernal.Configuration()(Setup);
    vernal.ComponentScan('.', '../shop/legacy')(Setup);`,
  'broken/a.js': `vernal.Service()(class A {}); throw new Error('boom');`,
  'twins/one/mailer.js': `vernal.Service()(class Mailer {});`,
  'twins/two/mailer.js': `vernal.Service()(class Mailer {});`,
});
const { Base, Alpha } = require(path.join(root, 'shop/a.js'));

function scanning(folder: string, options: ComponentScanOptions = {}) {
  @ComponentScan({ basePackages: path.join(root, folder), ...options })
  class App {}
  return started([App]);
}

test.each<[string, ComponentScanOptions, string]>([
  ['no filter', {}, 'alpha books old'],
  ['a decorator excluded', { excludeFilters: [Repository] }, 'alpha old'],
  ['a superclass excluded', { excludeFilters: [Base] }, 'books old'],
  ['patterns for a name and a file', { excludeFilters: [/^Al/g, /\/data\//] }, 'old'],
  ['a function', { excludeFilters: [({ type }) => type.name === 'Old'] }, 'alpha books'],
  ['a glob', { excludeFilters: ['legacy/**'] }, 'alpha books'],
  ['a decorator included', { includeFilters: [Marked] }, 'alpha books tagged old'],
  ['only that decorator', { includeFilters: [Marked], useDefaultFilters: false }, 'tagged'],
  ['an exclusion over an inclusion', { includeFilters: [Marked], excludeFilters: [/Tagged/] }, 'alpha books old'],
])('a scan with %s', async (_kind, options, names) => {
  expect((await scanning('shop', options)).getBeanDefinitionNames().join(' ')).toBe(`app ${names}`);
});

test('a file that a glob excludes is not loaded', async () => {
  expect((await scanning('broken', { excludeFilters: ['a.*'] })).getBeanDefinitionNames()).toEqual(['app']);
});

test('a scanned class may scan in turn, relative to its own file', async () => {
  expect((await scanning('nested')).getBeanDefinitionNames()).toEqual(['app', 'setup', 'old', 'made']);
});

test('a class that is registered, scanned twice and imported is one bean', async () => {
  @Import(Alpha)
  class App {}
  const context = contextOf([Alpha, App]);
  context.scan(path.join(root, 'shop'), path.relative('.', root + '/shop/data'));
  await context.refresh();
  expect(context.getBeanDefinitionNames()).toEqual(['alpha', 'app', 'books', 'old']);
});

test('two classes that claim one name are an error that names both files', async () => {
  expect((await failureOf(scanning('twins'))).message).toMatch(/one[\\/]mailer\.js[^]*two[\\/]mailer\.js/);
});

test('a file that throws fails every scan, though it declared a class first', async () => {
  for (let attempt = 0; attempt < 2; attempt++)
    expect((await failureOf(scanning('broken'))).code).toBe('SCAN_FILE_FAILED');
});

test('a folder that does not exist is an error', async () => {
  expect((await failureOf(scanning('none'))).code).toBe('SCAN_FOLDER_MISSING');
});

test('the loading of each file is a step of the start', async () => {
  const folder = scratchFolder({ 'a.js': 'vernal.Service()(class A {});' });
  const context = contextOf();
  context.scan(folder);
  await context.refresh();
  expect(context.getStartupRecord().steps.filter(({ name }) => name.startsWith('spring.context.scan'))).toMatchObject([
    { tags: { folder } },
    { name: 'spring.context.scan.file', tags: { file: path.join(folder, 'a.js') }, end: expect.any(Number) },
  ]);
});
