import { findAnnotation, type AbstractClass } from '@vernal/boot';
import type { FastifyError } from 'fastify';
import { ResponseStatus } from '../annotations/controllers';
import { isFinalStatus } from '../http/http-status';
import { ProblemDetail } from '../http/problem-detail';
import { ResponseEntity, type ResponseHeaders } from '../http/response-entity';
import { InvalidRequestError, ResponseStatusError, type FieldError } from '../http/response-status-error';
import { DEEPEST_CAUSE } from '../routes/exception-methods';

type Foreign = Partial<FastifyError> & { expose?: boolean; headers?: ResponseHeaders };

const PARTS: Record<string, FieldError['in']> = { params: 'path', querystring: 'query', headers: 'header' };

/**
 * Makes a `ResponseStatusError` of a refusal by Fastify, a plugin or http-errors. Any other `statusCode` on an error of
 * the application's is ignored: it is likely some upstream service's, whose 401 is no fault of this client.
 */
export function adopt(error: unknown, isApplications: boolean): unknown {
  if (error instanceof ResponseStatusError) return error;
  const { statusCode, code, message, expose, headers, validation, validationContext } = Object(error) as Foreign;
  const isMeant = !isApplications || typeof expose === 'boolean' || String(code).startsWith('FST_');
  if (!isMeant || !isFinalStatus(statusCode) || statusCode < 400 || statusCode === 500) return error;
  if (validation) {
    return new InvalidRequestError(
      validation.map(({ instancePath, params, message = 'Invalid' }) => ({
        in: PARTS[validationContext!] ?? 'body',
        field: [...instancePath.split('/'), params.missingProperty as string].filter(Boolean).join('.'),
        message,
      })),
    );
  }
  if (code === 'FST_ERR_CTP_INVALID_JSON_BODY') {
    return new InvalidRequestError([{ in: 'body', field: '', message: 'Expected valid JSON' }]);
  }
  const isShown = expose ?? statusCode < 500;
  return new ResponseStatusError(statusCode, isShown ? message : undefined, { cause: error, headers });
}

/** The answer to an error that no exception handler takes. As in Spring, a cause that has a status speaks for it. */
export function problemFor(thrown: unknown): ResponseEntity<ProblemDetail> {
  for (let error = thrown, depth = 0; error && depth < DEEPEST_CAUSE; error = (error as Error).cause, depth++) {
    if (error instanceof ResponseStatusError) {
      if (!isFinalStatus(error.status)) break;
      return new ResponseEntity(error.body, error.status, error.headers);
    }
    const type: unknown = error.constructor;
    const declared = typeof type === 'function' ? findAnnotation(type as AbstractClass, ResponseStatus) : undefined;
    if (!declared) continue;
    const { code, reason = code < 500 ? (error as Error).message || undefined : undefined } = declared;
    return new ResponseEntity(new ProblemDetail(code, reason), code);
  }
  return new ResponseEntity(new ProblemDetail(500), 500);
}
