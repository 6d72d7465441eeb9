import type { RedisConnection } from '@vernal/starter-redis';

/**
 * Has the commands that follow in this turn leave in one write. Answers come in bunches, and so do the commands that
 * they set off, each of which would otherwise cost a system call here and in Redis. A cluster has no one socket.
 */
export function gatherWrites({ stream }: Partial<Pick<RedisConnection, 'stream'>>): void {
  if (!stream || stream.writableCorked > 0) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}
