import fs from 'node:fs';
import path from 'node:path';

test('the internal entries add at most 60 names, types included, to the public ones', () => {
  const names = ['core', 'context', 'boot'].flatMap((name) => {
    const entry = fs.readFileSync(path.join(__dirname, `../packages/${name}/src/internal.ts`), 'utf8');
    expect(entry.match(/^export \*.*/gm)).toEqual(["export * from './index';"]);
    return [...entry.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) =>
      list.match(/\w+(?=\s*(?:,|$))/g),
    );
  });
  expect(names).toContain('Container');
  expect(names.length).toBeLessThanOrEqual(60);
});
