import { findAnnotatedMethods } from '@vernal/boot';
import type { AbstractClass, ApplicationContext, MemberAnnotation, VernalError } from '@vernal/boot';
import { invalidSchedule, isExpression, scheduleOf, type Job } from './job';
import { Scheduled, type JobRun, type ScheduledOptions } from './scheduled';

/** One use of `@Scheduled` on one bean. */
export interface BeanJob extends Omit<Job, 'invoke'> {
  readonly beanName: string;
  readonly invokeOn: (bean: unknown, run: JobRun) => unknown;
}

type Use = MemberAnnotation<ScheduledOptions>;

/**
 * Reads the jobs off the beans' classes. A factory's result shows its class only once it exists. While `isChecking` it
 * makes no bean, and so leaves out the schedules that are expressions, which may ask one.
 */
export function findJobs(
  context: ApplicationContext,
  isChecking = false,
): { jobs: BeanJob[]; problems: VernalError[] } {
  const factory = context.getBeanFactory();
  const existing = new Set(factory.getSingletonNames());
  const jobs: BeanJob[] = [];
  const problems: VernalError[] = [];
  for (const name of factory.getBeanDefinitionNames()) {
    const type = classOf(context, name, existing.has(name));
    for (const use of type ? findAnnotatedMethods(type, Scheduled) : []) {
      if (isChecking && Object.values(use.attributes).some(isExpression)) continue;
      try {
        const job = jobOf(context, name, use);
        if (job) jobs.push(job);
      } catch (problem) {
        problems.push(problem as VernalError);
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

function jobOf(context: ApplicationContext, beanName: string, use: Use): BeanJob | undefined {
  const { attributes: options, member, access, isStatic, declaringClass, place } = use;
  const request = {
    name: `${beanName}.${String(member)}`,
    label: `${declaringClass.name}.${String(member)}()`,
    options,
    place,
  };
  if (!context.isSingleton(beanName)) throw invalidSchedule(request, new Error('its bean is not a singleton'));
  const invokeOn = (bean: unknown, run: JobRun): unknown => {
    const holder = isStatic ? declaringClass : bean;
    const method = access ? access.get!(holder) : (holder as Record<string | symbol, unknown>)[member];
    return (method as (run: JobRun) => unknown).call(holder, run);
  };
  const schedule = scheduleOf(context, request);
  return schedule && { ...schedule, beanName, invokeOn };
}
