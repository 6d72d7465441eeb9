import { findAnnotatedMethods, VernalError } from '@vernal/boot';
import type { AbstractClass, ApplicationContext, MemberAnnotation } from '@vernal/boot';
import { LockProvider } from './lock-provider';
import { Scheduled, type JobRun, type ScheduledOptions } from './scheduled';
import { triggerOf, type Trigger } from './trigger';

/** One use of `@Scheduled` on one bean. */
export interface Job {
  /** `bean.method`, which the repeated uses on a method share. */
  readonly name: string;
  readonly beanName: string;
  readonly trigger: Trigger;
  readonly lock: string | undefined;
  readonly invoke: (bean: unknown, run: JobRun) => unknown;
}

type Use = MemberAnnotation<ScheduledOptions>;

/** Reads the jobs off the beans' classes, and makes no bean. A factory's result shows its class only once it exists. */
export function findJobs(context: ApplicationContext): { jobs: Job[]; problems: VernalError[] } {
  const factory = context.getBeanFactory();
  const existing = new Set(factory.getSingletonNames());
  const jobs: Job[] = [];
  const problems: VernalError[] = [];
  for (const name of factory.getBeanDefinitionNames()) {
    const type = classOf(context, name, existing.has(name));
    for (const use of type ? findAnnotatedMethods(type, Scheduled) : []) {
      try {
        const job = jobOf(context, name, use);
        if (job?.lock && !hasLockProvider(context)) problems.push(lockProviderMissing(use));
        else if (job) jobs.push(job);
      } catch (cause) {
        problems.push(invalidSchedule(use, cause as Error));
      }
    }
  }
  return { jobs, problems };
}

function classOf(context: ApplicationContext, name: string, exists: boolean): AbstractClass | undefined {
  const isProduct = context.containsLocalBean(`&${name}`);
  const type: unknown =
    exists && !isProduct ? context.getBean<object | null>(name)?.constructor : context.getType(name);
  if (typeof type !== 'function' || findAnnotatedMethods(type as AbstractClass, Scheduled).length === 0)
    return undefined;
  return context.getBeanFactory().getMergedBeanDefinition(name).abstract ? undefined : (type as AbstractClass);
}

function jobOf(context: ApplicationContext, beanName: string, use: Use): Job | undefined {
  const { attributes: options, member, access, isStatic, declaringClass } = use;
  if (!context.isSingleton(beanName)) throw new Error('its bean is not a singleton');
  const resolve = (text: string): string => context.getEnvironment().resolveRequiredPlaceholders(text);
  const trigger = triggerOf(options, resolve);
  const name = `${beanName}.${String(member)}`;
  const lock = typeof options.lock === 'string' ? resolve(options.lock) : options.lock ? name : undefined;
  if (lock === '') throw new Error('the name of its lock is empty');
  const invoke = (bean: unknown, run: JobRun): unknown => {
    const holder = isStatic ? declaringClass : bean;
    const method = access ? access.get!(holder) : (holder as Record<string | symbol, unknown>)[member];
    return (method as (run: JobRun) => unknown).call(holder, run);
  };
  return trigger && { name, beanName, trigger, lock, invoke };
}

function hasLockProvider(context: ApplicationContext | undefined): boolean {
  if (!context) return false;
  return context.getBeanNamesForType(LockProvider).length > 0 || hasLockProvider(context.getParent());
}

function invalidSchedule({ declaringClass, member, attributes, place }: Use, cause: Error): VernalError {
  const reason = cause instanceof VernalError ? cause.description : `${cause.message.replace(/^Cron\w+: /, '')}.`;
  return new VernalError({
    code: 'SCHEDULE_INVALID',
    description: `${declaringClass.name}.${String(member)}() cannot be scheduled: ${reason}`,
    details: [['Given', JSON.stringify(attributes)]],
    place,
    action:
      "On a singleton, write { cron: '0 30 9 * * MON-FRI' } (second, minute, hour, day, month, weekday), " +
      "{ fixedRate: '10s' } or { fixedDelay: '10s' }.",
    cause,
  });
}

function lockProviderMissing({ declaringClass, member, place }: Use): VernalError {
  return new VernalError({
    code: 'LOCK_PROVIDER_MISSING',
    description: `${declaringClass.name}.${String(member)}() asks for a lock, and no bean provides locks.`,
    place,
    action: 'Add @vernal/starter-sql to the dependencies, register a LockProvider of your own, or remove `lock`.',
  });
}
