import { VernalError } from '@vernal/boot';
import type { RedisSettings } from '../settings/settings';

type Kind = readonly [signs: RegExp, code: string, what: string, action: string];

/** Waiting cures none of these. */
const REFUSALS: readonly Kind[] = [
  [
    /WRONGPASS|NOAUTH|NOPERM|invalid password|DENIED/,
    'REDIS_ACCESS_DENIED',
    'refused the credentials',
    'Check spring.data.redis.username and password, or those in the URL. Sentinels have spring.data.redis.sentinel.password.',
  ],
  [
    /CERT|certificate|ERR_SSL|ERR_TLS|SSL routines/,
    'REDIS_TLS_FAILED',
    'could not be reached over TLS',
    'Check that the port speaks TLS. Name a private authority in spring.data.redis.ssl.trust-certificate, and a certificate that the server asks for in ssl.certificate.',
  ],
  [
    /DB index|SELECT is not allowed/,
    'REDIS_SETTING_INVALID',
    'has no database of that number',
    'Correct spring.data.redis.database, or the path of the URL.',
  ],
  [
    /cluster support disabled/,
    'REDIS_SETTING_INVALID',
    'is no cluster',
    'Use spring.data.redis.url in place of spring.data.redis.cluster.nodes.',
  ],
  [
    /got an invalid reply|No such master/,
    'REDIS_SETTING_INVALID',
    'is not known to the sentinels',
    'Correct spring.data.redis.sentinel.master.',
  ],
];

const UNREACHABLE: Kind = [
  /./,
  'REDIS_UNREACHABLE',
  'cannot be reached',
  'Start the server, or correct spring.data.redis.url; a port that speaks TLS needs rediss://. With spring.data.redis.fail-fast=false the application starts without it.',
];

/** The error itself is left behind: it may hold the command that carried the password. */
export function connectionFailure(error: unknown, settings: RedisSettings): VernalError {
  const reason = reasonOf(error, settings);
  const [, code, what, action] = REFUSALS.find(([signs]) => signs.test(reason)) ?? UNREACHABLE;
  const description = `Redis at ${settings.where} ${what}.`;
  return new VernalError({ code, description, details: [['Reason', reason]], action });
}

/** Says what went wrong, without a password. */
export function reasonOf(error: unknown, { options }: RedisSettings): string {
  const { lastNodeError, errors } = error as { lastNodeError?: unknown; errors?: unknown[] };
  const { message = String(error), code = '' } = (lastNodeError ?? errors?.[0] ?? error) as NodeJS.ErrnoException;
  let reason = message.includes(code) ? message.trim() : `${message.trim()} (${code})`;
  // A server that does not know a command repeats its arguments, perhaps cut short.
  reason = reason.replace(/, with args beginning with.*/s, '');
  for (const secret of [options.password, options.sentinelPassword])
    if (secret) reason = reason.replaceAll(secret, '******');
  return reason;
}
