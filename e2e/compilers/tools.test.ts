import { execFileSync } from 'node:child_process';
import { node } from '../tools';

test.each([20, 22, 24] as const)('the binary that stands for Node %i is that version', (version) => {
  expect(execFileSync(node(version), ['--version'], { encoding: 'utf8' })).toMatch(new RegExp(`^v${version}\\.`));
});
