import { useCompileCache } from './compile-cache';

// The oldest Node that we support has no cache, so its switch is stood in for.
jest.mock('node:module', () => ({ enableCompileCache: jest.fn() }));
afterEach(() => jest.restoreAllMocks());

test("Node's compile cache is switched on, except while V8 measures coverage", () => {
  const { enableCompileCache } = require('node:module');
  const variables = jest.replaceProperty(process, 'env', { NODE_V8_COVERAGE: 'coverage' });
  useCompileCache();
  expect(enableCompileCache).not.toHaveBeenCalled();
  variables.replaceValue({});
  useCompileCache();
  expect(enableCompileCache).toHaveBeenCalledTimes(1);
});
