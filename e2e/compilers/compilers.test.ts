import fs from 'node:fs';
import path from 'node:path';
import { exec, project, workspace } from '../project';
import { node } from '../tools';
import { COMBINATIONS, settingsOf, WITHOUT_COMPILER, type Combination } from './combinations';
import { compile, layOut } from './compile';

const findingsIn = (output: string) => JSON.parse(/^> (.*)$/m.exec(output)?.[1] ?? JSON.stringify(output));

test.concurrent.each(COMBINATIONS)(
  'runs under $compiler ($decorators) as $modules, with class fields $fields, on Node $node',
  async (combination) => {
    const hasParameters = combination.decorators !== 'standard';
    const hasMetadata = combination.decorators === 'experimental, with metadata';
    const folder = layOut('app', combination);
    if (!hasParameters) fs.rmSync(path.join(folder, 'src/parameters'), { recursive: true });
    if (!hasMetadata) fs.rmSync(path.join(folder, 'src/emitted'), { recursive: true });

    const output = await exec(folder, node(combination.node), ...(await compile(folder, combination)));

    expect(findingsIn(output)).toEqual({
      node: combination.node,
      isCommonJs: combination.modules === 'CommonJS',
      definesFields: combination.fields === 'on',
      properties: { name: 'Corner', maxItems: 3, timeout: 2000, apiKey: 'k1', branches: [{ city: 'Oslo' }] },
      history: ['opened at noon for 4', 'placed'],
      names: ['orders', 'customers', 'storage', 'shopProbe'],
      hasCycle: true,
      foreign: { axle: 'Axle', isAudited: true, name: 'ForeignProbe' },
      hasOnePool: true,
      hasOneClockClass: true,
      greeting: { shop: 'Corner', count: 2 },
      byParameterDecorators: hasParameters ? ['noon', 3] : undefined,
      byEmittedTypes: hasMetadata ? ['noon', 'Corner', 3] : undefined,
    });
    expect(output).not.toMatch(/warn/i);
  },
);

test.concurrent.each(WITHOUT_COMPILER)(
  'runs as plain JavaScript, from $modules, on Node $node',
  async (combination) => {
    const folder = project({ from: path.join(__dirname, 'plain'), type: 'commonjs', uses: ['boot'] });
    const output = await exec(
      folder,
      node(combination.node),
      combination.modules === 'ESM' ? 'src/main.mjs' : 'src/main.cjs',
    );
    expect(findingsIn(output)).toEqual({ node: combination.node, limit: 3 });
  },
);

test('says what to do when a constructor counts on metadata that the compiler does not emit', async () => {
  const combination = COMBINATIONS.find(({ compiler }) => compiler === 'tsx');
  const folder = layOut('app', combination);
  const starting = exec(folder, node(combination.node), ...(await compile(folder, combination)));
  await expect(starting).rejects.toThrow(/EmittedProbe[^]*src.emitted.emitted-probe\.ts:\d+[^]*inject/);
});

test.concurrent.each<Pick<Combination, 'compiler' | 'decorators'>>([
  { compiler: 'tsc 6', decorators: 'experimental' },
  { compiler: 'tsc 6', decorators: 'standard' },
  { compiler: 'tsc 7', decorators: 'experimental' },
  { compiler: 'tsc 7', decorators: 'standard' },
])('$compiler refuses an inject list that does not fit, with $decorators decorators', async (chosen) => {
  const combination = { ...COMBINATIONS[0], ...chosen };
  const folder = layOut('types', combination);
  const lines = fs.readFileSync(path.join(folder, 'src/inject.ts'), 'utf8').split('\n');
  const marked = lines.flatMap((line, index) => (line.endsWith('// refused') ? [index + 1] : []));

  const errors = await compile(folder, combination).then(() => '', String);

  const refused = [...errors.matchAll(/inject\.ts\((\d+),/g)].map(([, line]) => Number(line));
  expect([...new Set(refused)]).toEqual(marked);
  expect(marked).not.toEqual([]);
});

describe('docs/compilers.md', () => {
  const page = fs.readFileSync(path.join(workspace, 'docs/compilers.md'), 'utf8');
  const tableUnder = (heading: string) =>
    page
      .split(`## ${heading}\n`)[1]
      .split('\n## ')[0]
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .slice(2)
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );

  test('lists exactly the combinations that run', () => {
    expect(tableUnder('Tested combinations')).toEqual([
      ...COMBINATIONS.map((each) => [each.compiler, each.decorators, each.modules, each.fields, `${each.node}`]),
      ...WITHOUT_COMPILER.map((each) => ['none', 'called by hand', each.modules, '', `${each.node}`]),
    ]);
  });

  test.each(COMBINATIONS)('gives the settings of $compiler ($decorators)', (combination) => {
    const row = tableUnder('Settings').find(
      ([compilers, decorators]) =>
        compilers.split(', ').includes(combination.compiler) && decorators === combination.decorators,
    );
    const settings = Object.entries(settingsOf(combination)).map(([name, value]) => `\`${name}: ${value}\``);
    expect(row?.[2]).toBe(settings.join(', '));
  });
});
