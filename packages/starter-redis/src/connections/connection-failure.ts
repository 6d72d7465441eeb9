import { VernalError } from '@vernal/boot';
import type { RedisSettings } from '../settings/settings';

interface Kind {
  readonly signs: RegExp;
  readonly code: string;
  readonly what: string;
  readonly action: string;
}

/** Waiting cures none of these. */
const REFUSALS: readonly Kind[] = [
  {
    signs: /WRONGPASS|NOAUTH|NOPERM|invalid password|DENIED/,
    code: 'REDIS_ACCESS_DENIED',
    what: 'refused the credentials',
    action:
      'Check spring.data.redis.username and password, or those in the URL. Sentinels have spring.data.redis.sentinel.password.',
  },
  {
    signs: /CERT|certificate|ERR_SSL|ERR_TLS|SSL routines/,
    code: 'REDIS_TLS_FAILED',
    what: 'could not be reached over TLS',
    action:
      'Check that the port speaks TLS. Name a private authority in spring.data.redis.ssl.trust-certificate, and a certificate that the server asks for in ssl.certificate.',
  },
  {
    signs: /DB index|SELECT is not allowed/,
    code: 'REDIS_SETTING_INVALID',
    what: 'has no database of that number',
    action: 'Correct spring.data.redis.database, or the path of the URL.',
  },
  {
    signs: /cluster support disabled/,
    code: 'REDIS_SETTING_INVALID',
    what: 'is no cluster',
    action: 'Use spring.data.redis.url in place of spring.data.redis.cluster.nodes.',
  },
  {
    signs: /got an invalid reply|No such master/,
    code: 'REDIS_SETTING_INVALID',
    what: 'is not known to the sentinels',
    action: 'Correct spring.data.redis.sentinel.master.',
  },
];

const UNREACHABLE: Kind = {
  signs: /./,
  code: 'REDIS_UNREACHABLE',
  what: 'cannot be reached',
  action:
    'Start the server, or correct spring.data.redis.url; a port that speaks TLS needs rediss://. With spring.data.redis.fail-fast=false the application starts without it.',
};

/** The error itself is left behind: it may hold the command that carried the password. */
export function connectionFailure(error: unknown, settings: RedisSettings): VernalError {
  const reason = reasonOf(error, settings);
  const { code, what, action } = REFUSALS.find(({ signs }) => signs.test(reason)) ?? UNREACHABLE;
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
