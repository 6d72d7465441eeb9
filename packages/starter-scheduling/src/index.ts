export { SchedulingAutoConfiguration } from './auto-configuration';
export { LockProvider, type JobLock, type LockRequest } from './lock-provider';
export { ManualClock } from './manual-clock';
export { Scheduled, type JobRun, type ScheduledOptions } from './scheduled';
export { SchedulerClock } from './scheduler-clock';
export { EnableScheduling } from './scheduling-configuration';
export { TaskScheduler } from './task-scheduler';
