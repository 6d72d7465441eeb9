import { scratchFolder } from '#testing/scratch';
import { project, vernal } from '../../packages/cli/src/project.fixture';

// The warnings of `vernal check` are pinned in cli's type-warnings.test.ts.

const { version } = require('../../packages/cli/package.json');

const nowhere = (files = {}) => scratchFolder(files);
const depending = (dependencies: object, files = {}) =>
  scratchFolder({ 'package.json': JSON.stringify({ name: 'shop', dependencies }), ...files });
const CURRENT = { '@vernal/boot': `file:vendor/vernal-boot-${version}.tgz` };
const SECOND = "import { SpringApplication } from '@vernal/boot';\nvoid SpringApplication.run(class {});";

const MISTAKES: [command: string, circumstance: string, folder: () => string][] = [
  ['start', 'as in NestJS', nowhere],
  ['generate service till', 'as in NestJS', nowhere],
  ['db migrate', 'as in other tools', nowhere],
  ['biuld', 'misspelt', nowhere],
  ['dev --port 9000', 'with a port', nowhere],
  ['check --shop.password=secret', 'with a property', nowhere],
  ['new', 'without a folder', nowhere],
  ['new Shop', 'with a capital', nowhere],
  ['new shop', 'over a folder', () => nowhere({ 'shop/notes.txt': '' })],
  ['new shop --postgres', 'with the name of a server', nowhere],
  ['new shop --web --job', 'with two that contradict', nowhere],
  ['dev', 'outside a project', nowhere],
  ['dev --project missing', 'with a wrong path', nowhere],
  ['dev', 'in a project without Vernal', () => depending({})],
  ['dev', 'before npm install', () => depending(CURRENT)],
  ['add web', 'in a project without Vernal', () => depending({})],
  ['add secuirty', 'misspelt', nowhere],
  ['add spring-boot-starter-data-jpa', "by Spring's name", nowhere],
  ['add kafka', 'which does not exist', nowhere],
  ['add sql', 'in an older project', () => depending({ '@vernal/boot': 'file:vendor/vernal-boot-0.0.9.tgz' })],
  ['add sql', 'in a newer project', () => depending({ '@vernal/boot': 'file:vendor/vernal-boot-9.0.0.tgz' })],
  ['add sql', 'with a broken package.json', () => nowhere({ 'package.json': '{\n  "name": "shop",\n}' })],
  ['upgrade', 'in a workspace', () => depending({ '@vernal/boot': 'workspace:*' })],
  ['upgrade', 'in a newer project', () => depending({ '@vernal/boot': 'file:vendor/vernal-boot-9.0.0.tgz' })],
  ['compile', 'with a syntax error', () => project({ 'src/till.ts': 'class {' })],
  [
    'compile',
    'with a broken tsconfig',
    () => project({ 'tsconfig.json': '{ "compilerOptions": { "strcit": true } }' }),
  ],
  [
    'compile',
    'without experimentalDecorators',
    () =>
      project(
        {
          'src/till.ts': `import { Service, Value } from '@vernal/boot';\n@Service() export class Till { constructor(@Value('\${a}') a: string) {} }`,
        },
        { compilerOptions: { noCheck: false, experimentalDecorators: false, emitDecoratorMetadata: false } },
      ),
  ],
  ['check', 'without an entry file', () => project({ 'src/main.ts': 'export {};' })],
  [
    'check',
    'with two entry files',
    () => project({ 'src/main.ts': 'export {};', 'src/a.ts': SECOND, 'src/b.ts': SECOND }),
  ],
  ['check --entry src/till.ts', 'with a file that runs nothing', () => project({ 'src/till.ts': 'export {};' })],
  ['schema', "over someone else's file", () => project({ 'application.schema.json': '{}' })],
  ['inspect --format png', 'with an unknown format', nowhere],
  ['build --out src', 'over the sources', () => project({})],
  ['build', 'with an import that leads nowhere', () => project({ 'src/main.ts': `import './gone';\n${SECOND}` })],
  ['build --external left-out', 'with a package that is not there', () => project({})],
  ['db types', 'without the SQL starter', () => project({})],
];

it.each(MISTAKES)('vernal %s, %s', async (command, _circumstance, folder) => {
  const dir = folder();
  const { status, output } = await vernal(dir, ...command.split(' '));
  const text = output
    .replaceAll(dir, '<project>')
    .replaceAll(version, '<version>')
    .replace(/\[vernal] The project has no TypeScript.*\n/, '')
    .replace(/ \(line \d+ column \d+\)/, '')
    .replace(/\d+ modules/, 'some modules');

  expect(`${text}[exit code ${status}]`).toMatchSnapshot();
});
