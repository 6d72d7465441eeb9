import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathOfFrame } from './call-site';

test.each([
  [pathToFileURL(path.resolve('my shop/#1.js')).href, path.resolve('my shop/#1.js')],
  ['/shop/src/till.ts', '/shop/src/till.ts'],
  ['C:/shop/src/till.ts', path.win32.join('C:', 'shop', 'src', 'till.ts')],
  ['C:\\shop\\src\\till.ts', 'C:\\shop\\src\\till.ts'],
])('the frame of %s names its file as the system does', (frame, file) => {
  expect(pathOfFrame(frame)).toBe(file);
});
