import { VernalError } from '@vernal/boot';
import type { Command } from 'ioredis';
import type { RedisConnection } from './redis-connection';

export interface Observed {
  onCommand?(connection: string, command: string, millis: number, hasFailed: boolean): void;
  onLoss?(connection: string): void;
}

/** How ioredis says that a command was not sent, or got no answer. */
const UNSENT = /enableOfflineQueue options is false/;
const UNANSWERED = /^(Command timed out|Reached the max retries per request|Command aborted due to connection close)/;
/** A command that has waited is sent a second time. A WeakSet of them would slow every collection. */
const SEEN = Symbol('seen');

/** Times each command, and words the failures that ioredis explains by options which the user has never set. */
export function watchCommands(client: RedisConnection, name: string, where: string, observed: Observed): void {
  const send = client.sendCommand.bind(client);
  client.sendCommand = (command: Command & { [SEEN]?: true }, ...others) => {
    if (command[SEEN]) return send(command, ...others);
    command[SEEN] = true;
    const { reject } = command;
    command.reject = (error) => reject(explain(error, command.name, where));
    if (observed.onCommand) {
      const began = performance.now();
      const tell = (hasFailed: boolean): void =>
        observed.onCommand!(name, command.name.toLowerCase(), performance.now() - began, hasFailed);
      command.promise.then(
        () => tell(false),
        () => tell(true),
      );
    }
    return send(command, ...others);
  };
}

function explain(error: Error, command: string, where: string): Error {
  if (UNSENT.test(error.message))
    return new VernalError({
      code: 'REDIS_UNAVAILABLE',
      description: `Redis at ${where} is away, so ${command} was not sent.`,
      action: 'Try again later. The connection comes back by itself.',
    });
  if (!UNANSWERED.test(error.message)) return error;
  return new VernalError({
    code: 'REDIS_NO_ANSWER',
    description: `Redis at ${where} did not answer ${command}, and may have carried it out.`,
    details: [['Reason', error.message.startsWith('Command timed out') ? error.message : 'The connection was lost']],
    action: 'Check the server, or raise spring.data.redis.timeout. A command that blocks needs a blocking connection.',
  });
}
