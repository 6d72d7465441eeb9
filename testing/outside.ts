import { runInThisContext } from 'node:vm';

/** Node's own `require`. Jest would load a library anew for each test file, which for TypeScript takes over a second. */
export const requireOnce: NodeJS.Require = runInThisContext('process')
  .getBuiltinModule('module')
  .createRequire(__filename);
