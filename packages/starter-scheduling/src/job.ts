import { VernalError, type ApplicationContext, type Place } from '@vernal/boot';
import { LockProvider } from './lock-provider';
import type { JobRun, ScheduledOptions } from './scheduled';
import { triggerOf, type Trigger } from './trigger';

/** Work and its schedule. */
export interface Job {
  /** Such as `bean.method`. Jobs of one name never overlap. */
  readonly name: string;
  readonly trigger: Trigger;
  readonly lock: string | undefined;
  readonly invoke: (run: JobRun) => unknown;
}

/** A job as it is asked for. */
export interface JobRequest {
  readonly name: string;
  readonly options: ScheduledOptions;
  /** What errors call it. */
  readonly label: string;
  readonly place?: Place;
}

/** Nothing for a job that is switched off. It throws a `VernalError` for one that cannot run. */
export function scheduleOf(context: ApplicationContext, request: JobRequest): Omit<Job, 'invoke'> | undefined {
  const { name, options, label, place } = request;
  const resolve = (text: string): string =>
    isExpression(text) ? evaluate(context, text) : context.getEnvironment().resolveRequiredPlaceholders(text);
  let trigger: Trigger | undefined;
  let lock: string | undefined;
  try {
    trigger = triggerOf(options, resolve);
    lock = typeof options.lock === 'string' ? resolve(options.lock) : options.lock ? name : undefined;
    if (lock === '') throw new Error('the name of its lock is empty');
  } catch (cause) {
    throw invalidSchedule(request, cause as Error);
  }
  if (!trigger || !lock || hasLockProvider(context)) return trigger && { name, trigger, lock };
  throw new VernalError({
    code: 'LOCK_PROVIDER_MISSING',
    description: `${label} asks for a lock, and no bean provides locks.`,
    place,
    action: 'Add @vernal/starter-sql to the dependencies, register a LockProvider of your own, or remove `lock`.',
  });
}

export function isExpression(option: unknown): boolean {
  return typeof option === 'string' && option.includes('#{');
}

export function invalidSchedule({ label, options, place }: JobRequest, cause: Error): VernalError {
  const reason = cause instanceof VernalError ? cause.description : `${cause.message.replace(/^Cron\w+: /, '')}.`;
  return new VernalError({
    code: 'SCHEDULE_INVALID',
    description: `${label} cannot be scheduled: ${reason}`,
    details: [['Given', JSON.stringify(options)]],
    place,
    action:
      "On a singleton, write { cron: '0 30 9 * * MON-FRI' } (second, minute, hour, day, month, weekday), " +
      "{ fixedRate: '10s' } or { fixedDelay: '10s' }.",
    cause,
  });
}

/** The context lends its resolver of expressions to whatever it initialises. */
function evaluate(context: ApplicationContext, text: string): string {
  let lent: { resolveStringValue(text: string): string } | undefined;
  context
    .getBeanFactory()
    .initializeBean({ setEmbeddedValueResolver: (resolver: typeof lent) => void (lent = resolver) });
  return lent!.resolveStringValue(text);
}

function hasLockProvider(context: ApplicationContext | undefined): boolean {
  if (!context) return false;
  return context.getBeanNamesForType(LockProvider).length > 0 || hasLockProvider(context.getParent());
}
