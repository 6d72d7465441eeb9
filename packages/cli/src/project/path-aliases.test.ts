import { run } from '#testing/application';
import { writeFiles } from '#testing/scratch';
import { deployed, project, start, vernal } from '../project.fixture';

const FILES = {
  'src/main.ts': `import { SpringApplication, SpringBootApplication } from '@vernal/boot';
    import { Cart } from '~/parts/index.js';
    import type { Load } from '~/types.js';
    @SpringBootApplication() class App {}
    void SpringApplication.run(App).then(async (context) => {
      const { load }: { load: Load } = await import('@cargo');
      console.log('>', context.getBean(Cart).bogie.axle.constructor.name, load, '~/parts/index.js');
    });`,
  'src/types.ts': "export type Load = string; console.log('> types were loaded');",
  'src/deep/cargo.ts': "export const load = 'hay';",
  'src/parts/index.ts':
    "export * from '~/parts/axle.js'; export * from './bogie.js'; export { Cart } from '~/parts/cart.js';",
  'src/parts/axle.ts': "import { Service } from '@vernal/boot'; @Service() export class Axle {}",
  'src/parts/bogie.ts': `import { Service } from '@vernal/boot'; import { Axle } from '~/parts/index.js'; import { Load } from '~/types.js';
    @Service() export class Bogie { load?: Load; constructor(readonly axle: Axle) {} }`,
  'src/parts/cart.ts': `import { Service } from '@vernal/boot'; import { Bogie } from '~/parts/index.js';
    @Service() export class Cart { constructor(readonly bogie: Bogie) {} }`,
};
const compilerOptions = { paths: { '~/*': ['./src/*'], '@cargo': ['./src/deep/cargo.ts'] } };
const SAID = ['Axle hay ~/parts/index.js'];

it.each(['commonjs', 'module'] as const)(
  'rewrites the aliases of a %s project, for its output and its build',
  async (type) => {
    const dir = project(FILES, { type, compilerOptions });
    const build = await deployed(dir);

    expect(build.output).not.toContain('Warning');
    expect((await build.run()).said).toEqual(SAID);
    expect((await run(dir)).said).toEqual(SAID);
  },
);

it('rewrites them again in each file that changes under vernal dev', async () => {
  const dir = project(FILES, { compilerOptions });
  const dev = start(dir, 'dev');
  await dev.prints(/> Axle hay[^]*has finished/);
  writeFiles(dir, {
    'src/deep/cargo.ts': "export { load } from '~/straw.js';",
    'src/straw.ts': "export const load = 'straw';",
  });
  await dev.prints(/> Axle straw/);
  expect((await dev.stop('SIGINT')).status).toBe(0);
});

it('follows baseUrl, and an alias of a JSON file', async () => {
  const files = {
    'src/main.ts': `import { SpringApplication, SpringBootApplication } from '@vernal/boot'; import { load } from 'deep/cargo'; import sizes from 'sizes.json';
      @SpringBootApplication() class App {} void SpringApplication.run(App); console.log('>', load, sizes.bale);`,
    'src/deep/cargo.ts': FILES['src/deep/cargo.ts'],
    'src/sizes.json': '{ "bale": 20 }',
  };
  const dir = project(files, {
    compilerOptions: { baseUrl: 'src', ignoreDeprecations: '6.0', resolveJsonModule: true },
  });
  expect(await vernal(dir, 'compile')).toMatchObject({ status: 0 });
  expect((await run(dir)).said).toEqual(['hay 20']);
});
