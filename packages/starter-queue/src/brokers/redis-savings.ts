// This folder reaches into BullMQ, so package.json holds it to one minor version.
// These pay for what a trace id costs on Node 20, where every promise of the process then runs a hook.
import type { RedisConnection } from '@vernal/starter-redis';
import type { QueueBase } from 'bullmq';

/**
 * Has the commands that follow in this turn leave in one write. Answers come in bunches, and so do the commands that
 * they set off, each of which would otherwise cost a system call here and in Redis. A cluster has no one socket.
 */
export function gatherWrites({ stream }: Partial<Pick<RedisConnection, 'stream'>>): void {
  if (!stream || stream.writableCorked > 0) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

/** BullMQ's telemetry is not used, and its wrapper would still make three promises around each operation. */
export function skipTelemetry(client: Pick<QueueBase, 'trace'>): void {
  client.trace = (_kind, _operation, _destination, work) => Promise.resolve(work());
}
