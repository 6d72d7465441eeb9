// One application and its test, under each test runner. The test imports the entry file before anything else.
import fs from 'node:fs';
import path from 'node:path';
import { exec, project, workspace, type Project } from '../project';
import { node, tool, type NodeVersion } from '../tools';

const shop = path.join(__dirname, 'shop');
const source = (file: string) => fs.readFileSync(path.join(shop, 'src', file), 'utf8');
const installed = (...parts: string[]) => path.join(workspace, 'node_modules', ...parts);

interface Variant extends Partial<Project> {
  type: Project['type'];
  /** What the entry file does in place of `void run`. */
  entry?: keyof typeof ENTRIES;
  /** Where `test` comes from. */
  testFrom?: string;
  kitFirst?: boolean;
}

const ENTRIES = {
  void: 'void SpringApplication.run(ShopApplication);',
  await: 'await SpringApplication.run(ShopApplication);',
  'await and catch': 'await SpringApplication.run(ShopApplication).catch(() => process.exit(1));',
  'a function that uses the context': `async function main() { (await SpringApplication.run(ShopApplication)).getBean('orders'); }
    void main();`,
};

function layOut({ entry = 'void', testFrom = 'node:test', kitFirst, files, links, ...rest }: Variant) {
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    isolatedModules: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    sourceMap: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  return project({
    from: shop,
    uses: ['boot', 'aop', 'starter-web', 'test'],
    links: { '@types/node': installed('@types/node'), ...links },
    files: {
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
      'src/main.ts': source('main.ts').replace(ENTRIES.void, ENTRIES[entry]),
      'src/shop.spec.ts':
        (kitFirst ? "import '@vernal/test';\n" : '') + source('shop.spec.ts').replace('node:test', testFrom),
      ...files,
    },
    ...rest,
  });
}

function expectOnlyTheStartsAskedFor(folder: string) {
  expect(fs.readFileSync(path.join(folder, 'starts.txt'), 'utf8')).toBe('by the kit\nby the test\n');
}

const STALE_BUILD = { 'dist/audit.js': "throw new Error('The build was loaded');" };

test.concurrent.each<Variant>([
  { type: 'commonjs', entry: 'a function that uses the context', copies: true },
  { type: 'module', entry: 'void', kitFirst: true },
])('Jest with ts-jest, in a $type package, with $entry', async (variant) => {
  const config = {
    transform: { '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs' } }] },
    moduleNameMapper: { '^(\\..*)\\.js$': '$1' },
  };
  const folder = layOut({
    ...variant,
    testFrom: '@jest/globals',
    links: { 'ts-jest': installed('ts-jest') },
    files: {
      ...STALE_BUILD,
      'jest.config.json': JSON.stringify({ ...config, testTimeout: 120_000, cacheDirectory: '<rootDir>/.cache' }),
    },
  });
  expect(await exec(folder, node(20), installed('jest/bin/jest.js'))).toMatch(/Tests: +5 passed, 5 total/);
  expectOnlyTheStartsAskedFor(folder);
});

test.concurrent.each<Variant & { vitest: string; version: NodeVersion }>([
  { vitest: 'vitest-3', version: 20, type: 'module', entry: 'await', copies: true },
  { vitest: 'vitest', version: 20, type: 'module', entry: 'await and catch', copies: true },
  { vitest: 'vitest', version: 22, type: 'commonjs', entry: 'a function that uses the context', kitFirst: true },
  { vitest: 'vitest-5', version: 24, type: 'module', entry: 'void' },
])('$vitest on Node $version, in a $type package, with $entry', async ({ vitest, version, ...variant }) => {
  const folder = layOut({ ...variant, testFrom: 'vitest', links: { vitest: tool(vitest) }, files: STALE_BUILD });
  expect(await exec(folder, node(version), tool(vitest, 'vitest.mjs'), 'run', '--testTimeout=120000')).toMatch(
    /Tests +5 passed \(5\)/,
  );
  expectOnlyTheStartsAskedFor(folder);
});

const PASSED = /^# pass 5$/m;
const NODE_TEST = ['--test', '--test-reporter=tap'];

test.concurrent.each<Variant & { version: NodeVersion }>([
  { version: 20, type: 'commonjs', entry: 'void' },
  { version: 24, type: 'module', entry: 'await' },
])(
  'node:test on compiled output, on Node $version, in a $type package, with $entry',
  async ({ version, ...variant }) => {
    const folder = layOut(variant);
    await exec(folder, node(version), tool('typescript-7/bin/tsc'));
    expect(await exec(folder, node(version), ...NODE_TEST, 'dist/shop.spec.js')).toMatch(PASSED);
    expectOnlyTheStartsAskedFor(folder);
  },
);

test.concurrent.each<Variant & { version: NodeVersion }>([
  { version: 20, type: 'module', entry: 'await and catch' },
  { version: 22, type: 'commonjs', entry: 'a function that uses the context' },
  { version: 24, type: 'module', entry: 'void', kitFirst: true },
])('node:test through tsx, on Node $version, in a $type package, with $entry', async ({ version, ...variant }) => {
  const folder = layOut({ ...variant, links: { tsx: tool('tsx') }, files: STALE_BUILD });
  expect(await exec(folder, node(version), '--import=tsx', ...NODE_TEST, 'src/shop.spec.ts')).toMatch(PASSED);
  expectOnlyTheStartsAskedFor(folder);
});

test("a launcher that imports the entry file starts it, although it has inherited a test runner's variables", async () => {
  const launcher = `Object.assign(process.env, { JEST_WORKER_ID: '1', VITEST: 'true', NODE_TEST_CONTEXT: 'child-v8' });
    require('./src/main.ts');`;
  const folder = layOut({ type: 'commonjs', links: { tsx: tool('tsx') }, files: { 'launcher.js': launcher } });
  await exec(folder, node(20), '--import=tsx', 'launcher.js');
  expect(fs.readFileSync(path.join(folder, 'starts.txt'), 'utf8')).toBe('by the entry file\n');
});
