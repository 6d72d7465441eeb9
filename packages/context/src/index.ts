export * from '@vernal/core';

export { Environment } from './environment/environment';
export { MapPropertySource } from './environment/map-property-source';
export { MutablePropertySources } from './environment/mutable-property-sources';
export type { Origin, PropertyProvider } from './environment/property-provider';
export { isSecret } from './environment/secrets';
export { FileResource } from './resources/file-resource';
export { ResourceLoader, type ResourceLoaderOptions } from './resources/resource-loader';

export { MessageSource, NoSuchMessageError } from './messages/message-source';
export type { MessageArguments, MessageLocale, MessageSourceResolvable } from './messages/message-source';
export { ResourceBundleMessageSource, type ResourceBundleOptions } from './messages/resource-bundle-message-source';
