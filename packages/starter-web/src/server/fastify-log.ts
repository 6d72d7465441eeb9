import type { Logger, LogLevel } from '@vernal/boot';
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify';
import { Exchange } from '../handling/exchange';
import { pathOf } from '../http/request-path';

const LEVELS = { trace: 'trace', debug: 'debug', info: 'info', warn: 'warn', error: 'error', fatal: 'error' } as const;

/** Plugins log through `app.log`. Giving Fastify a logger of ours would make it do work on every request. */
export function forwardLog({ log }: FastifyInstance, logger: Logger): void {
  for (const [method, level] of Object.entries(LEVELS) as [keyof typeof LEVELS, Exclude<LogLevel, 'off'>][]) {
    log[method] = (first: unknown, ...rest: unknown[]) => {
      if (!logger.isEnabled(level)) return;
      const { format } = require('node:util') as typeof import('node:util');
      if (typeof first === 'string') return logger.log(level, format(first, ...rest));
      // A request or a reply holds cookies and tokens.
      const { err, req, res, ...fields } = Object(first) as Record<string, unknown>;
      const error = first instanceof Error ? first : err;
      logger.log(
        level,
        rest.length > 0 ? format(...rest) : ((error as Error | undefined)?.message ?? ''),
        error ?? fields,
      );
    };
  }
}

/** Keeps Fastify's warnings, and drops its two lines for every request. */
export function quietLogController(): FastifyServerOptions['logController'] {
  const { LogController } = require('fastify') as typeof import('fastify');
  return Object.assign(new LogController(), {
    incomingRequest() {},
    requestCompleted() {},
    streamError(err: NodeJS.ErrnoException, request: FastifyRequest, reply: FastifyReply) {
      // The client has left.
      if (err.code === 'ERR_STREAM_PREMATURE_CLOSE') return;
      Object.assign(Exchange.of(reply), { error: err, isCut: true });
      request.log.error({ err }, '%s %s failed in mid-stream', request.method, pathOf(request));
    },
  });
}
