import type { Config } from 'jest';

const config: Config = {
  testMatch: ['<rootDir>/{packages,apps,testing}/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/bench/', '/templates/'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.jest.json' }] },
  // In-process tests run on the sources, also where a manifest names the build, so that each class exists once.
  moduleNameMapper: {
    '^@vernal/([\\w-]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^@vernal/([\\w-]+)/internal$': '<rootDir>/packages/$1/src/internal.ts',
    '[\\\\/]packages[\\\\/]([\\w-]+)[\\\\/]dist[\\\\/](index|internal)\\.js$': '<rootDir>/packages/$1/src/$2.ts',
    '^#testing/(.+)$': '<rootDir>/testing/$1.ts',
  },
  collectCoverageFrom: ['packages/*/src/**/*.ts', '!**/*.fixture.ts'],
  // Many tests start real processes. The limit only catches a hang.
  testTimeout: 120_000,
};

export default config;
