import { Component } from '@vernal/boot';
import { RedisAutoConfiguration } from '@vernal/starter-redis';
import { ApplicationContextRunner } from '@vernal/test';
import { CacheAutoConfiguration } from './index';

export const runner = new ApplicationContextRunner().withConfiguration(CacheAutoConfiguration, RedisAutoConfiguration);

/** Starts a context with the class as a component, and gives the test its bean. */
export function withBean<T>(
  base: ApplicationContextRunner,
  type: new () => T,
  test: (bean: T, context, log) => unknown,
) {
  Component()(type);
  return base.withUserConfiguration(type).run((context, log) => {
    if (context.getStartupFailure()) throw context.getStartupFailure();
    return test(context.getBean(type), context, log);
  });
}

export async function failureOf(type: new () => unknown, base = runner): Promise<string> {
  Component()(type);
  return (await base.withUserConfiguration(type).runAndFail()).message;
}

/** Holds a method back: `reached` resolves when it calls `pass()`, which resolves on `open()`. */
export function gate() {
  let open!: () => void;
  let arrive!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  const reached = new Promise<void>((resolve) => (arrive = resolve));
  return { open, reached, pass: () => (arrive(), opened) };
}
