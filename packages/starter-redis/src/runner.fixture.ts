import { ApplicationContextRunner } from '@vernal/test';
import { RedisAutoConfiguration } from './index';

export const runner = new ApplicationContextRunner().withConfiguration(RedisAutoConfiguration);

/** A runner with these properties under `spring.data.redis`. */
export function withRedis(redis: object): ApplicationContextRunner {
  return runner.withPropertyValues({ 'spring.data.redis': redis });
}
