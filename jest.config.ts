/** @jest-config-loader-options {"transpileOnly": true, "compilerOptions": {"target": "es2022"}} */
import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

/** Each compiles whole projects, drives a browser or waits for replicas. `.ci/run` sets the variable that runs them. */
const SLOW = [
  'cli/src/commands/(build|check|db|dev|inspect)',
  'cli/src/.*/(path-aliases|scanned-folders|serverless|type-warnings)',
  '(replicas|swagger-page|render-inspector|worker|typeorm-0\\.3|code-cache|tutorial)',
  'starter-typeorm/src/application',
].map((name) => `/${name}\\.test\\.ts$`);

const config: Config = {
  testMatch: ['<rootDir>/{packages,apps,testing}/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', ...(process.env.VERNAL_TEST_ALL ? [] : SLOW)],
  // Jest leaves one core free, which on two is half of them.
  maxWorkers: Math.max(2, availableParallelism() - 1),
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
