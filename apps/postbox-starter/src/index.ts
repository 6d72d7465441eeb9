export { Postbox, type Letter } from './postbox';
export { PostboxAutoConfiguration, PostboxProperties } from './postbox-auto-configuration';
export { PostboxBlockedAnalyzer } from './postbox-blocked-analyzer';
