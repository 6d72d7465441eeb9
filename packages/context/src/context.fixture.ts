import { ApplicationContext, Environment, Logger, LoggerFactory, MapPropertySource, SmartLifecycle } from './index';
import type { AbstractClass, ApplicationContextOptions, VernalError } from './index';

/** What the beans of the running test have said. */
export const said: string[] = [];
export const say = (text: string): void => void said.push(text);
/** What its contexts have logged, from `warn` up. */
export const logged: string[] = [];

class TestLogger extends Logger {
  isEnabled(level: string) {
    return level === 'warn' || level === 'error';
  }
  log(level: string, message: string) {
    if (this.isEnabled(level)) logged.push(`${level}: ${message}`);
  }
}

class TestLoggers extends LoggerFactory {
  getLogger(name: string) {
    return Object.assign(new TestLogger(), { name });
  }
}

const open: ApplicationContext[] = [];

afterEach(async () => {
  jest.useRealTimers();
  for (const context of open.splice(0).reverse()) await context.close();
  said.length = logged.length = 0;
});

type Options = ApplicationContextOptions & { properties?: Record<string, unknown>; type?: typeof ApplicationContext };

/** A context that is closed when the test ends. */
export function contextOf(classes: AbstractClass[] = [], options: Options = {}) {
  const { properties, type = ApplicationContext, ...rest } = options;
  const environment = new Environment();
  if (properties) environment.getPropertySources().addFirst(new MapPropertySource('test', properties));
  const context = new type({ environment, loggerFactory: new TestLoggers(), ...rest });
  open.push(context);
  context.register(...classes);
  return context;
}

export async function started(classes: AbstractClass[] = [], options?: Options) {
  const context = contextOf(classes, options);
  await context.refresh();
  return context;
}

export function failureOf(work: Promise<unknown>): Promise<VernalError> {
  return work.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  );
}

/** An error's message without folders and positions. */
export const textOf = (error: Error): string => error.message.replace(/[^\s(]*[\\/]([\w.-]+\.ts)(:\d+)*/g, '$1');

/** Lets everything run that waits for no timer. */
export const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** A promise that the test settles. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Says when it starts and stops. */
export class Worker extends SmartLifecycle {
  running = false;
  start(): unknown {
    this.running = true;
    return say(`start ${this.constructor.name}`);
  }
  stop(_deadline: AbortSignal): unknown {
    this.running = false;
    return say(`stop ${this.constructor.name}`);
  }
  isRunning() {
    return this.running;
  }
}
