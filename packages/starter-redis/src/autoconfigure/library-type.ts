import type { ApplicationContext, BeanDefinitionRegistry } from '@vernal/boot';
import { isSet } from './server-condition';

const NAME = 'redisConnection';

/** Lets the connection be injected as ioredis's `Redis`. No decorator can say so, as that would load it without a server. */
export const libraryType = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    const definition = registry.containsBeanDefinition(NAME) ? registry.getBeanDefinition(NAME) : undefined;
    if (definition?.role !== 'infrastructure') return;
    const { Redis, Cluster } = require('ioredis') as typeof import('ioredis');
    const environment = (registry as ApplicationContext).getEnvironment();
    const isCluster = isSet(environment, 'cluster.nodes');
    registry.removeBeanDefinition(NAME);
    // As a fallback it gives way to a client of the application's own.
    registry.registerBeanDefinition(NAME, { ...definition, implements: [isCluster ? Cluster : Redis], fallback: true });
  },
};
