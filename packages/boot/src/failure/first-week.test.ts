import fs from 'node:fs';
import path from 'node:path';
import { application, MAIN, run } from '#testing/application';

const args = ['--spring.main.banner-mode=off', '--logging.level.root=error'];
const service = (name: string, code = '', parameter = '') =>
  `import { Service } from '@vernal/boot'; ${code}\n@Service() export class ${name} { constructor(${parameter}) {} }`;

async function reportOf(files: Record<string, string>, change: (dir: string) => void, uses = ['boot']) {
  const dir = application({ 'src/main.ts': MAIN, ...files }, { uses });
  change(dir);
  const { output } = await run(dir, { args });
  return output.replace(/^.*FAILED TO START$|^ +\| ?/gm, '').trim();
}

const without = (file: string) => (dir: string) => fs.rmSync(path.join(dir, file), { recursive: true });

describe('stale output', () => {
  const moved = { 'src/old/till.ts': service('Till'), 'src/till.ts': service('Till') };

  it('of a source that has moved is named before any other fix', async () => {
    expect(await reportOf(moved, without('src/old'))).toMatchSnapshot();
  });

  it('that needs a bean which is gone is named too', async () => {
    const files = { 'src/till.ts': service('Till', 'class Drawer {}', 'drawer: Drawer') };

    expect(await reportOf(files, without('src/till.ts'))).toMatchSnapshot();
  });

  it('that imports a file which is gone is named too', async () => {
    expect(
      await reportOf({ 'src/till.ts': service('Till', "import './gone';") }, without('src/till.ts')),
    ).toMatchSnapshot();
  });

  it('is not suspected in a deployment, which has no sources', async () => {
    expect(await reportOf(moved, without('src'))).toMatch(/Fix: +Give one another name/);
  });
});

it('a starter that is installed but not active is named, with the way to list it', async () => {
  const files = {
    'src/till.ts': service('Till', "import { Database } from '@vernal/starter-sql';", 'database: Database'),
  };
  const unlist = (dir: string) => fs.writeFileSync(path.join(dir, 'package.json'), '{ "name": "app" }');

  expect(await reportOf(files, unlist, ['boot', 'starter-sql'])).toMatchSnapshot();
});
