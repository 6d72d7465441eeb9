export { QueueAutoConfiguration } from './autoconfigure/auto-configuration';
export { QueueListener } from './listeners/queue-listener';
export type { QueueJob, QueueListenerOptions } from './listeners/queue-listener';
export { ManualQueues } from './manual-queues';
export { QueueTemplate } from './queue-template';
export type { FailedJob, QueueCounts, SendOptions } from './queue-template';
