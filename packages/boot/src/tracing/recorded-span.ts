import type { ServerResponse } from 'node:http';
import type * as otel from '@opentelemetry/api';
import { logEvent } from '../logging/log-event';
import type { Sdk } from './open-telemetry';
import type { Span, SpanOptions } from './tracer';

// The values of the API's SpanKind and SpanStatusCode.
const KINDS = { internal: 0, server: 1, client: 2, producer: 3, consumer: 4 };
const ERROR = 2;

export const NO_SPAN: Span = { isRecording: () => false, setAttribute() {}, updateName() {}, fail() {} };

export function startSpan(sdk: Sdk, name: string, options: SpanOptions, parent: otel.Context): otel.Span {
  const { kind = 'internal', attributes } = options;
  return sdk.trace.getTracer('vernal').startSpan(name, { kind: KINDS[kind], attributes }, parent);
}

export function viewOf(span: otel.Span): Span {
  return {
    isRecording: () => span.isRecording(),
    setAttribute: (name, value) => void span.setAttribute(name, value),
    updateName: (name) => void span.updateName(name),
    fail(thrown) {
      // A span leaves the process as a log line does, so it gets the same masking.
      const { message, error } = logEvent('error', '', thrown, undefined);
      span.setStatus({ code: ERROR, message });
      span.setAttribute('error.type', error?.type ?? '_OTHER');
      if (error) span.recordException({ name: error.type, message, stack: error.stack });
    },
  };
}

/** Ends the span when the work returns, or when the promise that it returns settles. */
export function record<T>(span: otel.Span, work: (span: Span) => T): T {
  const view = viewOf(span);
  const fail = (error: unknown): never => {
    view.fail(error);
    span.end();
    throw error;
  };
  const succeed = <V>(value: V): V => (span.end(), value);
  try {
    const result = work(view);
    const isThenable = typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
    return isThenable ? (Promise.resolve(result).then(succeed, fail) as T) : succeed(result);
  } catch (error) {
    return fail(error);
  }
}

/** Not one that was active when the server began to listen. A span that is not sampled tells neither kind nor end. */
export function isOpenServerSpan(span: otel.Span): boolean {
  const { kind = KINDS.server, ended = false } = span as { kind?: number; ended?: boolean };
  return kind === KINDS.server && !ended;
}

export function endWithResponse(span: otel.Span, response: ServerResponse): void {
  response.once('close', () => {
    const { headersSent, statusCode } = response;
    if (headersSent) span.setAttribute('http.response.status_code', statusCode);
    if (headersSent && statusCode >= 500)
      span.setAttribute('error.type', String(statusCode)).setStatus({ code: ERROR });
    // After the web stack's own listeners, which know what was thrown.
    queueMicrotask(() => span.end());
  });
}
