import path from 'node:path';
import { ResourceLoader } from '@vernal/context';
import { scratchFolder } from '#testing/scratch';
import { discoverManifests } from './discovery';

const starter = (name, dependencies = {}) => ({
  [`node_modules/@vernal/${name}/package.json`]: JSON.stringify({ name: `@vernal/${name}`, dependencies }),
  [`node_modules/@vernal/${name}/META-INF/spring.factories`]: 'EnableAutoConfiguration=./index.js#Any',
});

function startersOf(files, vernal?) {
  const offered = Object.fromEntries(['aop', 'starter-sql', 'starter-web'].map((name) => [`@vernal/${name}`, '*']));
  const applicationRoot = scratchFolder({
    'package.json': JSON.stringify({ name: 'app', dependencies: { vernal: '*' }, vernal }),
    'node_modules/vernal/package.json': JSON.stringify({ name: 'vernal', dependencies: offered }),
    ...starter('aop'),
    ...starter('starter-sql', { '@vernal/aop': '*' }),
    ...starter('starter-web'),
    'src/main.ts': '',
    ...files,
  });
  const { entries } = discoverManifests(
    new ResourceLoader({ applicationRoot }),
    path.join(applicationRoot, 'src/main.ts'),
  );
  return entries.map(({ packageName }) => packageName);
}

it('activates the starters that the application imports, and those that they depend on', () => {
  const files = { 'src/books/shelf.ts': "import {\n  Database,\n} from '@vernal/starter-sql';" };

  expect(startersOf(files)).toEqual(['@vernal/starter-sql', '@vernal/aop']);
});

it('activates none for a comment, a type or a test', () => {
  const files = {
    'src/job.ts': "// import '@vernal/starter-web';\nimport type { Database } from '@vernal/starter-sql';",
    'src/job.test.ts': "import '@vernal/starter-web';",
  };

  expect(startersOf(files)).toEqual([]);
});

it('activates those that the package.json lists, and refuses an unknown one', () => {
  expect(startersOf({}, { starters: ['@vernal/starter-web'] })).toEqual(['@vernal/starter-web']);
  expect(() => startersOf({}, { starters: ['web'] })).toThrow(/STARTER_UNKNOWN[^]*Did you mean @vernal\/starter-web\?/);
});
