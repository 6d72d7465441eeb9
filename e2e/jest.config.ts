import type { Config } from 'jest';

// These tests use the built packages, in processes of their own.
const config: Config = {
  rootDir: '..',
  roots: ['<rootDir>/e2e', '<rootDir>/testing'],
  testMatch: ['<rootDir>/e2e/*/*.test.ts'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.jest.json' }] },
  moduleNameMapper: { '^#testing/(.+)$': '<rootDir>/testing/$1.ts' },

  maxConcurrency: 2,
  // The limit only catches a hang.
  testTimeout: 600_000,
};

export default config;
