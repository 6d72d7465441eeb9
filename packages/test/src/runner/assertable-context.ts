import type { ApplicationContext } from '@vernal/boot';
import type { StartupFailure } from '../start/startup-failure';

/** The context that a runner hands to a test. After a failed start, everything but `getStartupFailure` throws. */
export type AssertableApplicationContext = ApplicationContext & {
  getStartupFailure(): StartupFailure | undefined;
};

export function startedContext(context: ApplicationContext): AssertableApplicationContext {
  return Object.assign(context, { getStartupFailure: () => undefined });
}

export function failedContext(failure: StartupFailure, onAsked: () => void): AssertableApplicationContext {
  const getStartupFailure = (): StartupFailure => {
    onAsked();
    return failure;
  };
  return new Proxy({} as AssertableApplicationContext, {
    get(_target, member) {
      if (member === 'getStartupFailure') return getStartupFailure;
      throw failure;
    },
  });
}
