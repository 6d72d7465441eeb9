import { spawnSync } from 'node:child_process';
import path from 'node:path';

function judge(files, violations = []) {
  const modules = files.map((source, i) => ({ source, dependencies: [{ resolved: files[(i + 1) % files.length] }] }));
  const input = JSON.stringify({ modules, summary: { violations } });
  const script = path.join(__dirname, '../scripts/import-circles.mjs');
  const { status, stderr } = spawnSync(process.execPath, [script], { input, encoding: 'utf8' });
  return [status, stderr.split(':')[0]];
}

const inFolder = (count) => Array.from({ length: count }, (_, i) => `a/${i}.ts`);

test('a circle may have eight files of one folder', () => {
  expect(judge(inFolder(8))).toEqual([0, '']);
  expect(judge(inFolder(9))).toEqual([1, 'More than 8 files import each other']);
  expect(judge(['a/x.ts', 'a/b/y.ts'])).toEqual([1, 'A circle of imports leaves its folder']);
});

test("a violation of dependency-cruiser's own rules fails too", () => {
  expect(judge([], [{ rule: { name: 'core-does-no-io' }, from: 'a', to: 'fs' }])).toEqual([1, 'core-does-no-io']);
});
