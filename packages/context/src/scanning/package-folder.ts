import path from 'node:path';
import { bundle } from '@vernal/core/internal';
import { isFolder } from '../resources/file-resource';
import { ModuleLoader } from './module-loader';

const PACKAGE_NAME = /^(?:@[\w.~-]+\/)?[\w~-][\w.~-]*(?:\/.+)?$/;

/**
 * The entry file of the package that a scan names, as the file that asks would import it: another build of the same
 * package would have other classes. Nothing if the name is a folder's, or no package's.
 */
export function packageToScan(base: string, from: string): string | undefined {
  if (!PACKAGE_NAME.test(base)) return undefined;
  if (bundle) return bundle.scannedPackage(base, from);
  if (isFolder(path.resolve(path.dirname(from), base))) return undefined;
  const file = ModuleLoader.resolve(base, path.dirname(from), new ModuleLoader().styleOf(from));
  // One of Node's own modules has only a name.
  return file && path.isAbsolute(file) ? file : undefined;
}
