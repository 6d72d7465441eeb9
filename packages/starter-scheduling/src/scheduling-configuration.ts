import { ApplicationContext, Bean, Configuration, ConfigurationProperties, createDecorator } from '@vernal/boot';
import { Duration, Import, LoggerFactory, optional, Role, Tracer, VernalError } from '@vernal/boot';
import type { BeanDefinitionRegistry } from '@vernal/boot';
import { findJobs } from './find-jobs';
import { JobRunner } from './job-runner';
import { LockProvider } from './lock-provider';
import { SchedulerClock, SystemClock } from './scheduler-clock';
import { TaskScheduler } from './task-scheduler';

@ConfigurationProperties('spring.task.scheduling')
@Role('infrastructure')
class TaskSchedulingProperties {
  enabled = true;
  lockLease = Duration.ofSeconds(30);
}

const scheduleCheck = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    (registry as ApplicationContext).addStartupCheck((context) => [
      ...findJobs(context, true).problems,
      ...leaseProblems(context),
    ]);
  },
};

function leaseProblems(context: ApplicationContext): VernalError[] {
  const key = 'spring.task.scheduling.lock-lease';
  const lease = context.getEnvironment().getProperty(key, Duration)?.toMillis();
  if (lease === undefined || (lease >= 1000 && lease <= Duration.ofDays(1).toMillis())) return [];
  const description = `${key} is ${lease} ms, and must be between a second and a day.`;
  return [new VernalError({ code: 'SCHEDULE_INVALID', description, action: 'Write it with a unit, as in 30s.' })];
}

@Configuration({ name: 'vernalSchedulingConfiguration', proxyBeanMethods: false })
@Role('infrastructure')
@Import(TaskSchedulingProperties, scheduleCheck)
export class SchedulingConfiguration {
  @Bean({
    type: TaskScheduler,
    inject: [ApplicationContext, TaskSchedulingProperties, LoggerFactory, optional(Tracer), optional(SchedulerClock)],
  })
  @Role('infrastructure')
  taskScheduler(
    context: ApplicationContext,
    properties: TaskSchedulingProperties,
    loggers: LoggerFactory,
    tracer: Tracer | undefined,
    clock: SchedulerClock = new SystemClock(),
  ): TaskScheduler {
    const locks = (): Promise<LockProvider> => context.getBeanAsync(LockProvider);
    const logger = loggers.getLogger('vernal.scheduling');
    const runner = new JobRunner(clock, logger, locks, properties.lockLease.toMillis(), tracer);
    return new TaskScheduler(context, clock, runner);
  }
}

/** Switches `@Scheduled` on in a plain context. Under boot, depending on this package is enough. */
export const EnableScheduling = createDecorator({
  name: 'EnableScheduling',
  on: ['class'],
  composes: () => [Import(SchedulingConfiguration)],
});
