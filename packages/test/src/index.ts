export { ApplicationContextRunner } from './runner/application-context-runner';
export type { AssertableApplicationContext } from './runner/assertable-context';
export type { TestLog } from './start/captured-log';
export { StartupFailure } from './start/startup-failure';
export type { PropertyValues } from './start/test-properties';

export { replaceBean, type BeanReplacement } from './application/replace-bean';
export { springBootTest, type SpringBootTestOptions } from './application/spring-boot-test';
export type { TestApplication, TestRequestInit } from './application/test-application';
export type { WebEnvironment } from './application/web-environment';
export { webMvcTest, type WebMvcTestOptions } from './application/web-mvc-test';
export { dataJpaTest, jdbcTest, type DataTestOptions } from './application/data-test';
export type { TestUser } from './application/test-user';
