import fs from 'node:fs';
import path from 'node:path';
import { run } from '#testing/application';
import { writeFiles } from '#testing/scratch';
import { deployed, project, start, tsconfig, vernal } from '../project.fixture';

const main = (
  scanned: string,
  imports = '',
) => `import { SpringApplication, SpringBootApplication } from '@vernal/boot'; ${imports}
  @SpringBootApplication({ scanBasePackages: ['.', '${scanned}'] }) class App {}
  void SpringApplication.run(App).then((c) => console.log('>', c.getBean(Invoices).format, c.containsBean('reminders'), c.getEnvironment().getProperty('town')));`;

it.each([
  ['commonjs', 'cjs'],
  ['module', 'esm'],
] as const)(
  'scans a workspace library by its name, in the build that a %s application imports',
  async (type, format) => {
    const exports = { '.': { import: './dist/esm/index.mjs', require: './dist/cjs/index.cjs' } };
    const dir = project(
      {
        'src/main.ts': main('@shop/billing', "import { Invoices } from '@shop/billing';"),
        'libs/billing/package.json': JSON.stringify({ name: '@shop/billing', exports }),
        'libs/billing/dist/cjs/index.cjs':
          "const { Service } = require('@vernal/boot'); class Invoices { format = 'cjs'; } Service()(Invoices); exports.Invoices = Invoices;",
        'libs/billing/dist/cjs/jobs/reminders.cjs':
          "const { Service } = require('@vernal/boot'); class Reminders {} Service()(Reminders);",
        'libs/billing/dist/esm/index.mjs':
          "import { Service } from '@vernal/boot'; export class Invoices { format = 'esm'; } Service()(Invoices);",
        'libs/billing/dist/esm/jobs/reminders.mjs':
          "import { Service } from '@vernal/boot'; class Reminders {} Service()(Reminders);",
      },
      { type },
    );
    fs.mkdirSync(path.join(dir, 'node_modules/@shop'));
    fs.symlinkSync(path.join(dir, 'libs/billing'), path.join(dir, 'node_modules/@shop/billing'), 'junction');
    const build = await deployed(dir);

    for (const { said, output } of [await run(dir), await build.run()])
      expect(said.length > 0 ? said : output).toEqual([`${format} true undefined`]);
  },
);

it('says so when the name is neither a folder nor a package', async () => {
  const { status, output } = await vernal(project({ 'src/main.ts': main('@shop/absent') }), 'check');
  expect([status, output]).toEqual([
    1,
    expect.stringMatching(/SCAN_FOLDER_MISSING.*@shop.absent[^]*installed and built/),
  ]);
});

describe('one package with several applications', () => {
  const service = (name: string) =>
    `import { Service } from '@vernal/boot'; @Service() export class ${name} { format = 'own'; }`;
  const monorepo = () => {
    const application = main('@shop/billing', "import { Invoices } from '@shop/billing';");
    const config = JSON.parse(tsconfig({ rootDir: '.', paths: { '@shop/billing': ['./libs/billing/src/index.ts'] } }));
    return project({
      'tsconfig.json': JSON.stringify({ ...config, include: ['apps', 'libs'] }),
      'resources/application.yml': 'town: shared',
      'apps/shop/src/main.ts': application,
      'apps/shop/resources/application.yml': 'town: Eastwick',
      'apps/admin/src/main.ts': application,
      'libs/billing/src/index.ts': "export * from './invoices';",
      'libs/billing/src/invoices.ts': service('Invoices'),
      'libs/billing/src/reminders.ts': service('Reminders'),
    });
  };

  it('gives each its own resources, and scans a library by its alias', async () => {
    const dir = monorepo();
    const build = await deployed(dir, '--entry', 'apps/shop/src/main.ts');

    expect((await build.run()).said).toEqual(['own true Eastwick']);
    expect((await run(dir, { main: 'dist/apps/shop/src/main.js' })).said).toEqual(['own true Eastwick']);
    expect((await run(dir, { main: 'dist/apps/admin/src/main.js' })).said).toEqual(['own true shared']);
  });

  it('restarts one when its resources change', async () => {
    const dir = monorepo();
    const dev = start(dir, 'dev', '--entry', 'apps/shop/src/main.ts');
    await dev.prints(/Eastwick[^]*has finished/);
    expect(dev.output()).not.toContain('Restarting');
    writeFiles(dir, { 'apps/shop/resources/application.yml': 'town: Westwick' });
    await dev.prints(/> own true Westwick/);
    expect((await dev.stop('SIGINT')).status).toBe(0);
  });
});
