import { ApplicationContext, Configuration, Logger, LoggerFactory, type AbstractClass } from '@vernal/context';
import { EnableAspectJAutoProxy } from './index';

@Configuration()
@EnableAspectJAutoProxy()
export class Advising {}

/** What the contexts of the running test have logged, from `warn` up. */
export const warnings: string[] = [];

class TestLogger extends Logger {
  isEnabled(level: string) {
    return level === 'warn' || level === 'error';
  }
  log(level: string, message: string, detail?: unknown) {
    if (this.isEnabled(level)) warnings.push(detail instanceof Error ? `${message}: ${detail.message}` : message);
  }
}

class TestLoggers extends LoggerFactory {
  getLogger(name: string) {
    return Object.assign(new TestLogger(), { name });
  }
}

const contexts: ApplicationContext[] = [];
afterEach(async () => {
  await Promise.all(contexts.splice(0).map((context) => context.close()));
  warnings.length = 0;
});

export function contextOf(...classes: AbstractClass[]) {
  const context = new ApplicationContext({ loggerFactory: new TestLoggers() });
  contexts.push(context);
  context.register(Advising, ...classes);
  return context;
}

export async function start(...classes: AbstractClass[]) {
  const context = contextOf(...classes);
  await context.refresh();
  return context;
}
