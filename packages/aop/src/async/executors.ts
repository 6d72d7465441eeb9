import { getAnnotations, named, VernalError } from '@vernal/context';
import type { AbstractClass, ApplicationContext } from '@vernal/context';
import { Container, emitted } from '@vernal/core/internal';
import { anyClassIsAsync, Async, DEFAULT_EXECUTOR } from './async';
import { TaskExecutor } from './task-executor';

/** An executor of the application's own is preferred to it. */
export function registerDefaultExecutor(context: ApplicationContext): void {
  if (!anyClassIsAsync() || context.containsBean(DEFAULT_EXECUTOR)) return;
  // Spring's -1 means no limit.
  const limit = (name: string): number | undefined =>
    [context.getEnvironment().getProperty(name, Number)].find((value) => value !== -1);
  const options = {
    concurrency: limit('spring.task.execution.simple.concurrency-limit'),
    queueCapacity: limit('spring.task.execution.pool.queue-capacity'),
  };
  const factory = (): TaskExecutor => new TaskExecutor(options);
  context.registerBean(DEFAULT_EXECUTOR, TaskExecutor, { factory, fallback: true, role: 'infrastructure' });
}

/** The uses of `@Async` in a class that could not work. */
export function asyncProblems(context: ApplicationContext, type: AbstractClass): VernalError[] {
  const { planner } = Container.of(context.getBeanFactory());
  return getAnnotations(type, Async).flatMap(({ attributes, declaringClass, member, place }) => {
    const subject = `@Async on ${declaringClass.name}${member === undefined ? '' : `.${String(member)}()`}`;
    const invalid = (flaw: string, action: string): VernalError =>
      new VernalError({ code: 'ASYNC_INVALID', description: `${subject} ${flaw}.`, place, action });
    const result = member === undefined ? undefined : emitted('design:returntype', declaringClass, member);
    if (typeof result === 'function' && result !== Promise && result !== Object)
      return invalid(
        `cannot return ${result.name}, since its caller goes on before it runs`,
        'Declare the method async.',
      );
    const executor = context.getEnvironment().resolvePlaceholders(attributes.executor ?? '');
    const plan = executor === '' ? undefined : planner.dependency(named(executor, TaskExecutor));
    if (plan?.kind !== 'failed') return [];
    return invalid(
      `names the executor "${executor}", and there is no such TaskExecutor`,
      `Write @Bean({ name: '${executor}', type: TaskExecutor }), or leave the name out.`,
    );
  });
}
