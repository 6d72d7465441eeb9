export { ApplicationContextRunner } from './runner/application-context-runner';
export type { AssertableApplicationContext } from './runner/assertable-context';
export type { TestLog } from './start/captured-log';
export { StartupFailure } from './start/startup-failure';
export type { PropertyValues } from './start/test-properties';
