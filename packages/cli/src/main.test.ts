import { scratchFolder } from '#testing/scratch';
import { vernal } from './project.fixture';

const dir = scratchFolder();

it.each(['', 'new', 'dev', 'check', 'inspect', 'compile', 'build'])('explains "vernal %s"', async (command) => {
  const { status, output } = await vernal(dir, ...(command ? [command] : []), '--help');

  expect([status, output]).toEqual([0, expect.stringContaining(`Usage: vernal ${command}`)]);
});

it.each([
  [[], 'Usage: vernal'],
  [['biuld'], 'Did you mean build?'],
  [['new'], "missing required argument 'folder'"],
  [['inspect', '--format', 'png'], 'Allowed choices are'],
])('ends with code 2 for the usage %j', async (args, advice) => {
  const { status, output } = await vernal(dir, ...args);

  expect([status, output]).toEqual([2, expect.stringContaining(advice)]);
});

it('says when there is no project, and when it is not installed', async () => {
  const uninstalled = scratchFolder({ 'package.json': '{ "name": "shop" }' });

  expect(await vernal(dir, 'check')).toMatchObject({ status: 1, output: expect.stringContaining('PROJECT_MISSING') });
  expect(await vernal(uninstalled, 'build')).toMatchObject({
    status: 1,
    output: expect.stringContaining('npm install'),
  });
});
