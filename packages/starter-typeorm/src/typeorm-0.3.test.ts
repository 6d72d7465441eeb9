// The same tests on the release line that most existing applications have.
jest.mock('typeorm', () => jest.requireActual('typeorm-0.3'));

test('is 0.3', () => expect(require('typeorm').getConnectionManager).toBeDefined());

describe.each([
  './autoconfigure/auto-configuration.test',
  './connections/transactions.test',
  './connections/values.test',
  './repositories/repositories.test',
  './schema/ddl-auto.test',
  './schema/mappings.test',
])('%s', (file) => void require(file));
