import { LoggerFactory, VernalError } from '@vernal/boot';
import type { ApplicationContext, BeanDefinitionRegistry, StartupCheck } from '@vernal/boot';
import { RedisProperties } from '../settings/properties';
import { PREFIX } from '../settings/setting-error';
import { settingsOf } from '../settings/settings';

/** Finds, without a connection, the mistakes that making one would. */
const checkSettings: StartupCheck = (context, { onlyChecks }) => {
  if (!context.containsBeanDefinition('redisConnectionFactory')) return warnOfLoneCredentials(context);
  if (!onlyChecks) return [];
  let properties: RedisProperties;
  try {
    properties = context.getBean(RedisProperties);
  } catch {
    // The binder's own check reports it.
    return [];
  }
  try {
    settingsOf(properties, context.getEnvironment(), context.getResourceLoader());
    return [];
  } catch (error) {
    if (error instanceof VernalError) return [error];
    throw error;
  }
};

/** To Spring these mean the server at localhost. */
function warnOfLoneCredentials(context: ApplicationContext): [] {
  const environment = context.getEnvironment();
  const key = ['password', 'username', 'database'].find((name) => environment.getProperty(`${PREFIX}.${name}`));
  if (key && environment.getProperty(`${PREFIX}.enabled`, Boolean) !== false) {
    const logger = context.getBean(LoggerFactory).getLogger('vernal.redis');
    logger.warn(`${PREFIX}.${key} is set and no server is named, so Redis is not used. Set ${PREFIX}.url or host`);
  }
  return [];
}

export const settingsCheck = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck(checkSettings);
  },
};
