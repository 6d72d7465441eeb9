/** Headers, or anything else with names in lower case, that bring a trace from another process. */
export type ReceivedCarrier = Readonly<Record<string, unknown>>;

/** What is known of a trace without an SDK. */
export interface TraceContext {
  readonly traceId: string;
  /** What the caller sent as `X-Request-Id`. */
  readonly requestId: string | undefined;
  /** The caller's, in version 00. */
  readonly traceparent: string | undefined;
  readonly tracestate: string | undefined;
}

// A later version may add fields. Version ff and ids of zeros are forbidden.
const TRACEPARENT =
  /^(?!ff)([\da-f]{2})-((?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16})-([\da-f]{2})(-[\x21-\x2b\x2d-\x7e]*)?$/;
const TRACESTATE = /^[\t\x20-\x7e]+$/;
/** Enough for UUIDs, base64 and the ids of proxies. Nothing in it can end a field of a log line or a header. */
const REQUEST_ID = /^[\w.:=+/@-]{1,128}$/;

const matching = (pattern: RegExp, value: unknown): string | undefined =>
  typeof value === 'string' && pattern.test(value) ? value : undefined;

/** What is malformed counts as absent, as W3C Trace Context demands, and a trace is then begun. */
export function readTraceContext(carrier: ReceivedCarrier | undefined): TraceContext {
  const requestId = matching(REQUEST_ID, carrier?.['x-request-id']);
  const sent = carrier?.traceparent;
  const [, version, ids, flags, further] = (typeof sent === 'string' && TRACEPARENT.exec(sent)) || [];
  if (!ids || (version === '00' && further !== undefined)) {
    return { traceId: requestId ?? randomHex(16), requestId, traceparent: undefined, tracestate: undefined };
  }
  const tracestate = matching(TRACESTATE, carrier?.tracestate);
  // Of a later version's flags, those that 00 lacks must be zero.
  const known = version === '00' ? flags! : `0${parseInt(flags!, 16) & 3}`;
  return { traceId: ids.slice(0, 32), requestId, traceparent: `00-${ids}-${known}`, tracestate };
}

/** A process that records no spans hands on what it was given. */
export function writeTraceContext(trace: TraceContext): Record<string, string> {
  const { traceId, requestId, traceparent, tracestate } = trace;
  if (traceparent) return tracestate ? { traceparent, tracestate } : { traceparent };
  // A traceparent would outrank the request id in the next service's log.
  if (requestId) return {};
  // Marked as sampled: otherwise the default sampler of the next service would record nothing that we cause.
  return { traceparent: `00-${traceId}-${randomHex(8)}-01` };
}

let pool: Buffer | undefined;
let used = 0;

/** One call to the system's generator serves many requests. */
function randomHex(bytes: number): string {
  if (!pool || used + bytes > pool.length) {
    pool = (require('node:crypto') as typeof import('node:crypto')).randomBytes(4096);
    used = 0;
  }
  return pool.toString('hex', used, (used += bytes));
}
