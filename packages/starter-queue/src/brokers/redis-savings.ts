// This folder reaches into BullMQ, so package.json holds it to one minor version.
// These pay for what a trace id costs on Node 20, where every promise of the process then runs a hook.
import type { RedisConnection } from '@vernal/starter-redis';
import type { QueueBase } from 'bullmq';

/** In commands. With all in one write, this process and Redis would take turns to wait for each other. */
const LARGEST_WRITE = 10;

/**
 * Has the commands of one turn leave in few writes. Answers come in bunches, and so do the commands that they set off,
 * each of which would otherwise cost a system call here and in Redis. A cluster has no one socket.
 */
export function gatherWrites(connection: RedisConnection): void {
  if (connection.isCluster) return;
  const send = connection.sendCommand.bind(connection);
  let gathered = 0;
  connection.sendCommand = (command, other) => {
    const { stream } = connection;
    if (connection.status !== 'ready') return send(command, other);
    if (stream.writableCorked === 0) {
      gathered = 0;
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    const answer = send(command, other);
    if (++gathered === LARGEST_WRITE) {
      gathered = 0;
      stream.uncork();
      stream.cork();
    }
    return answer;
  };
}

/** BullMQ's telemetry is not used, and its wrapper would still make three promises around each operation. */
export function skipTelemetry(client: Pick<QueueBase, 'trace'>): void {
  client.trace = (_kind, _operation, _destination, work) => Promise.resolve(work());
}

/** The answer never changes, and BullMQ asks at the end of each job, which makes seven promises. */
export function rememberReadiness(client: Pick<QueueBase, 'waitUntilReady'>): void {
  const ask = client.waitUntilReady.bind(client);
  let ready: Promise<void> | undefined;
  client.waitUntilReady = () => (ready ??= ask());
}
