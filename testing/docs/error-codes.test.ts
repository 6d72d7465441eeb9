import fs from 'node:fs';
import path from 'node:path';
import { workspace } from '../application';
import { firstColumn, read } from './markdown';

test('docs/errors.md lists each error code once, and no other', () => {
  // The API reports have the codes of the source, or CI finds them stale.
  const reports = fs
    .readdirSync(path.join(workspace, 'packages'))
    .map((name) => read(`packages/${name}/api-report.md`));
  const thrown = new Set(reports.flatMap((report) => report.split('## Error codes')[1]?.match(/^[A-Z\d_]+$/gm) ?? []));
  expect(firstColumn('docs/errors.md').sort()).toEqual([...thrown].sort());
});
