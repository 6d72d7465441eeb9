import { scratchFolder } from '#testing/scratch';
import { vernal } from './project.fixture';

const { version } = require('../package.json');
const depending = (dependencies: object) => ({ 'package.json': JSON.stringify({ name: 'shop', dependencies }) });

it.each<[string, Record<string, string>]>([
  ['new Shop', {}],
  ['new shop', { 'shop/notes.txt': '' }],
  ['dev --project missing', {}],
  ['dev', depending({})],
  ['add web', depending({})],
  ['add webb', depending({})],
  ['add sql', depending({ '@vernal/boot': 'file:vendor/vernal-boot-0.0.9.tgz' })],
  ['upgrade', depending({ '@vernal/boot': 'workspace:*' })],
])('the report of `vernal %s`', async (command, files) => {
  const dir = scratchFolder(files);
  const { status, output } = await vernal(dir, ...command.split(' '));

  expect(status).toBe(1);
  expect(output.replaceAll(dir, '<folder>').replaceAll(version, '<version>')).toMatchSnapshot();
});
