import { createDecorator, Import, type ApplicationContext, type BeanDefinitionRegistry } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { followTraces, type LoggingSystem } from '../logging/logging-system';
import { ApplicationTracer } from './application-tracer';
import { Tracer } from './tracer';

/** Gives a context its tracer, and the log its ids. */
export function installTracer(context: ApplicationContext, logging: LoggingSystem): void {
  const tracer = new ApplicationTracer(context.getEnvironment().getProperty('management.tracing.enabled', Boolean));
  context.getBeanFactory().registerResolvableDependency(Tracer, tracer);
  followTraces(logging, () => tracer.current());
  partsOf(context).afterClose.push(() => tracer.close());
}

const wantTracing = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    const tracer = (registry as ApplicationContext).getBeanProvider(Tracer).getIfAvailable();
    if (tracer instanceof ApplicationTracer) tracer.isWanted = true;
  },
};

/** For a starter that passes trace ids on: tracing is then on, unless `management.tracing.enabled` is `false`. */
export const EnableTracing = createDecorator({
  name: 'EnableTracing',
  on: ['class'],
  composes: () => [Import(wantTracing)],
});
