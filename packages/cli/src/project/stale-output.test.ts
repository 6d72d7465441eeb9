import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { removeStaleOutput } from './stale-output';

const mapped = (name, source) => ({
  [`dist/${name}`]: `//# sourceMappingURL=${name}.map`,
  [`dist/${name}.map`]: JSON.stringify({ sources: [source], mappings: '' }),
});

it("deletes the output of sources that are gone, and nobody else's files", () => {
  const dist = path.join(
    scratchFolder({
      ...mapped('gone.js', '../src/gone.ts'),
      'dist/gone.d.ts': '',
      'dist/unmapped.js': 'var __decorate = (this && this.__decorate) || function () {};',
      ...mapped('excluded.js', '../src/excluded.ts'),
      'src/excluded.ts': '',
      ...mapped('chart.min.js', 'chart.js'),
      'dist/by-hand.js': 'Service()(Mailer);',
    }),
    'dist',
  );
  removeStaleOutput(dist, new Set());

  expect(fs.readdirSync(dist)).toEqual([
    'by-hand.js',
    'chart.min.js',
    'chart.min.js.map',
    'excluded.js',
    'excluded.js.map',
  ]);
});
