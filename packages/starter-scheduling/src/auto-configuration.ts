import { AutoConfiguration, ConditionalOnProperty } from '@vernal/boot';
import { EnableScheduling } from './scheduling-configuration';

/** Runs `@Scheduled` methods, unless `spring.task.scheduling.enabled` is `false`. */
@AutoConfiguration()
@ConditionalOnProperty('spring.task.scheduling.enabled', { havingValue: 'true', matchIfMissing: true })
@EnableScheduling()
export class SchedulingAutoConfiguration {}
