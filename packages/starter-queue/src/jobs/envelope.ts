import { VernalError } from '@vernal/boot';
import { decodePayload, encodePayload, Unstorable, type Json } from './payload';

/** Raise it with any change that an older release would misread. Every later release must open the older formats. */
export const ENVELOPE_FORMAT = 1;

/** A job as it is stored: BullMQ's `data`, and the outbox's `envelope`. */
export interface Envelope {
  readonly vernal: number;
  readonly payload: Json;
  /** The sender's trace, as W3C headers. */
  readonly trace?: Record<string, string>;
}

export function seal(queue: string, payload: unknown, trace: Record<string, string>): Envelope {
  try {
    const envelope = { vernal: ENVELOPE_FORMAT, payload: encodePayload(payload) };
    return Object.keys(trace).length > 0 ? { ...envelope, trace } : envelope;
  } catch (error) {
    if (!(error instanceof Unstorable)) throw error;
    throw new VernalError({
      code: 'QUEUE_PAYLOAD_UNSUPPORTED',
      description: `A job cannot be sent to "${queue}": payload${error.path.slice(0, 200)} is ${error.message}, which the listener would not get back as it is.`,
      action: 'Send primitives, plain objects, arrays, dates, maps, sets and buffers. { ...object } makes one plain.',
    });
  }
}

/** A damaged one is passed on as text, and ends among the failed jobs, where it can be seen. */
export function parseEnvelope(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function isNewer(stored: unknown): stored is Pick<Envelope, 'vernal'> {
  const format = (stored as Partial<Envelope> | null | undefined)?.vernal;
  return typeof format === 'number' && format > ENVELOPE_FORMAT;
}

export function payloadOf(stored: unknown): unknown {
  const { vernal, payload } = (stored ?? {}) as Partial<Envelope>;
  try {
    if (vernal !== ENVELOPE_FORMAT || payload === undefined)
      throw new Error(`it has no envelope of format ${ENVELOPE_FORMAT}`);
    return decodePayload(payload);
  } catch (cause) {
    throw new VernalError({
      code: 'QUEUE_JOB_UNREADABLE',
      description: `The job cannot be read: ${(cause as Error).message}.`,
      action: `Send jobs with QueueTemplate. Another program must write { "vernal": ${ENVELOPE_FORMAT}, "payload": … }.`,
    });
  }
}
