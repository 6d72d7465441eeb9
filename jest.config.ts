/** @jest-config-loader-options {"transpileOnly": true, "compilerOptions": {"target": "es2022"}} */
import { availableParallelism } from 'node:os';
import type { Config } from 'jest';

/** Left to `.ci/run`, which sets the variable that runs them, so that `npm test` takes minutes and not a quarter of an hour. */
const SLOW = [
  // They run the type checker on whole programs.
  'cli/src/commands/(add|build|check|db|dev|inspect|schema)',
  'cli/src/.*/(path-aliases|scanned-folders|serverless|type-warnings)',
  '(types|docs/examples|tutorial|typeorm-0\\.3|starter-typeorm/src/application)',
  // They start dozens of processes, or build very large graphs.
  'boot/src/.*/(bad-wiring|failure-report|handle-failure|run-application|shutdown)',
  'context/src/scanning/(barrels|declared-scans|file-scanner|module-loader|unseen-components)',
  '(code-cache|instances/depth)',
  // They drive a browser, or wait for servers to fail and come back.
  '(swagger-page|render-inspector|replicas|worker|contract|tokens/tokens)',
  '(new-client|managed-connection|redis-(broker|store|worker))',
].map((name) => `/${name}\\.test\\.ts$`);

const config: Config = {
  testMatch: ['<rootDir>/{packages,apps,testing}/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', ...(process.env.VERNAL_TEST_ALL ? [] : SLOW)],
  // Jest leaves one core free, which on two is half of them. A third worker fills the others' waits.
  maxWorkers: Math.max(3, availableParallelism() - 1),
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
