import { ApplicationContextRunner } from '@vernal/test';
import { ManualClock, SchedulerClock, SchedulingAutoConfiguration } from './index';

export const runner = new ApplicationContextRunner().withConfiguration(SchedulingAutoConfiguration);

/** A runner for some beans, whose time the test moves. */
export function withClock(clock: ManualClock, ...beans) {
  return runner.withBean(SchedulerClock, clock).withUserConfiguration(...beans);
}

export const sleep = (clock: ManualClock, millis: number) => new Promise<void>((done) => clock.after(millis, done));
