// What only the manifest names. This entry promises nothing.
export * from './index';

export { AopInitializer } from './enable';
