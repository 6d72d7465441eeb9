import path from 'node:path';
import { application, MAIN, run } from '#testing/application';
import { scratchFolder } from '#testing/scratch';
import { hasModule } from './installation';

const CLASSES = `class Mailer {}
class Mail {}
boot.Import(Mailer)(Mail);
boot.AutoConfiguration()(Mail);`;

const starter = (entry: string, exports: object) => ({
  'node_modules/mail/package.json': JSON.stringify({ name: 'mail', exports }),
  'node_modules/mail/META-INF/spring.factories': `EnableAutoConfiguration=${entry}#Mail`,
  'node_modules/mail/index.cjs': `const boot = require('@vernal/boot'); ${CLASSES} module.exports = { Mail, Mailer };`,
  'node_modules/mail/index.mjs': `import * as boot from '@vernal/boot'; ${CLASSES} export { Mail, Mailer };`,
});

const both = { '.': { import: './index.mjs', require: './index.cjs' } };

test.each([
  ['module', './index.cjs', both],
  ['commonjs', './index.mjs', both],
  ['module', 'mail', both],
  ['module', 'mail/auto', { '.': './index.mjs', './auto': { import: './index.mjs' } }],
  ['commonjs', 'mail/auto', { '.': './index.mjs', './auto': { import: './index.mjs' } }],
] as const)(
  'a %s application gets the classes that it imports, from a manifest that lists %s',
  async (type, entry, exports) => {
    const user = `import { Component } from '@vernal/boot'; import { Mailer } from 'mail';
    @Component({ inject: [Mailer] }) export class Shop { constructor(mailer: unknown) { console.log('> wired'); } }`;
    const files = { 'src/main.ts': MAIN, 'src/shop.ts': user, ...starter(entry, exports) };
    expect(await run(application(files, { type, others: ['mail'] }))).toMatchObject({ status: 0, said: ['wired'] });
  },
);

test('a subpath that is exported only to `import` counts as installed', () => {
  const folders = [path.join(scratchFolder(starter('mail', { './auto': { import: './index.mjs' } })), 'dist')];
  expect(['mail/auto', 'mail/other', 'node:absent'].map((name) => hasModule(name, folders))).toEqual([
    true,
    false,
    false,
  ]);
});

test.each(['module', 'commonjs'] as const)(
  'a %s application scans a package by a name that a pattern in its exports gives',
  async (type) => {
    const mailer = (build: string) =>
      `boot.Component()(class Mailer { constructor() { console.log('> ${build}'); } });`;
    const root = application(
      {
        'src/main.ts': MAIN.replace(
          '@SpringBootApplication()',
          "@SpringBootApplication({ scanBasePackages: 'mail/smtp' })",
        ),
        'node_modules/mail/package.json': JSON.stringify({
          name: 'mail',
          exports: { './*': { import: './esm/*/index.mjs', require: './cjs/*/index.cjs' } },
        }),
        'node_modules/mail/esm/smtp/index.mjs': `import * as boot from '@vernal/boot'; ${mailer('module')}`,
        'node_modules/mail/cjs/smtp/index.cjs': `const boot = require('@vernal/boot'); ${mailer('commonjs')}`,
      },
      { type },
    );

    expect((await run(root)).said).toEqual([type]);
  },
);
