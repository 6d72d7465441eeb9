import fs from 'node:fs';
import path from 'node:path';
import { run } from '#testing/application';
import { scratchFolder } from '#testing/scratch';

const app = path.dirname(__dirname);
const loans = path.join(app, 'loans.json');
const report = (args: string[], cwd = scratchFolder()) => run(app, { args, cwd });

test('overdue loans are listed, letters are sent through the starter, and the exit code is 3', async () => {
  const cwd = scratchFolder();
  const { status, output } = await report([loans, '--report.as-of=2026-03-10', '--notify'], cwd);
  expect({ status, output }).toEqual({ status: 3, output: 'C-104: Middlemarch is 8 days overdue\n' });
  const letters = fs
    .readdirSync(path.join(cwd, 'outbox'))
    .map((name) => fs.readFileSync(path.join(cwd, 'outbox', name), 'utf8'));
  expect(letters).toEqual(['{"to":"C-104","text":"Middlemarch is 8 days overdue"}']);
});

test('with nothing overdue it prints nothing and ends with 0', async () => {
  expect(await report([loans, '--report.as-of=2026-01-01'])).toMatchObject({ status: 0, output: '' });
});

test('a missing file is explained, and the exit code is 2', async () => {
  expect(await report(['nowhere.json'])).toMatchObject({
    status: 2,
    output: expect.stringContaining('BAD_INPUT: nowhere.json'),
  });
});

test("the starter's analyzer explains a folder that cannot be made", async () => {
  const { status, output } = await report([loans, '--postbox.folder=file/outbox'], scratchFolder({ file: '' }));
  expect(status).toBe(1);
  expect(output).toMatch(/POSTBOX_BLOCKED[^]*Set postbox\.folder/);
});

test('with the starter switched off, the report names the condition', async () => {
  const { status, output } = await report([loans, '--postbox.enabled=false']);
  expect(status).toBe(1);
  expect(output).toMatch(
    /Nothing provides Postbox[^]*PostboxAutoConfiguration\.postbox\(\)[^]*postbox\.enabled is false/,
  );
});
