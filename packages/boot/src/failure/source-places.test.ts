import { pathToFileURL } from 'node:url';
import { application } from '#testing/application';
import { mapPlaces } from './source-places';

test.each(['/shop/application.yml', 'C:\\shop\\application.yml'])(
  'a place is mapped though %s stands before it',
  (other) => {
    const dir = application({ 'src/till.ts': 'export class Till {}' }, { type: 'module' });
    const text = mapPlaces(`${other} (${pathToFileURL(`${dir}/dist/till.js`).href}:1:1)`);
    expect(text).toMatch(/application\.yml \(.*src.till\.ts:1:1\)$/);
  },
);
