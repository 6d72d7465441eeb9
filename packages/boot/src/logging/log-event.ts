import { types } from 'node:util';
import { isSecret, messageOf, type LogLevel } from '@vernal/context';
import { maskUrlPasswords } from './url-passwords';

/** One message that is to be written. */
export interface LogEvent {
  readonly time: Date;
  readonly level: Exclude<LogLevel, 'off'>;
  readonly logger: string;
  /** As it was logged: it may hold line breaks and control characters. */
  readonly message: string;
  /** A copy that JSON can hold, with secrets masked. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly error?: LoggedError;
  /** The request or job that logged it, while tracing is on. */
  readonly trace?: LoggedTrace;
}

/** The ids of a request or a job. They hold no space, quote, bracket or control character. */
export interface LoggedTrace {
  readonly traceId: string;
  /** Where an OpenTelemetry SDK is running. */
  readonly spanId?: string;
  /** The caller's `X-Request-Id`, unless that serves as the trace id. */
  readonly requestId?: string;
}

/** An error as data. */
export interface LoggedError {
  readonly type: string;
  readonly message: string;
  /** With the stacks of its causes. */
  readonly stack: string;
  /** Its own fields, such as `code`, with secrets masked. */
  readonly fields: Readonly<Record<string, unknown>>;
}

const MASK = '******';
const MAX_DEPTH = 8;
// An HTTP client's error refers to its socket, and through that to half of the process.
const MAX_ERROR_DEPTH = 2;

/** Copies what was logged. It never throws, whatever the detail holds. */
export function logEvent(level: LogEvent['level'], logger: string, message: unknown, detail: unknown): LogEvent {
  if (isError(message) && detail === undefined) detail = message;
  const text = isError(message) ? maskUrlPasswords(messageOf(message)) : messageOf(message);
  const event = { time: new Date(), level, logger, message: text };
  if (detail === undefined) return { ...event, fields: {} };
  try {
    return { ...event, ...splitDetail(detail) };
  } catch (error) {
    return { ...event, fields: { detail: unreadable(error) } };
  }
}

function splitDetail(detail: unknown): Pick<LogEvent, 'fields' | 'error'> {
  if (isError(detail)) return { fields: {}, error: loggedError(detail) };
  const copy = toData(detail, [], MAX_DEPTH);
  if (typeof copy !== 'object' || copy === null || Array.isArray(copy)) return { fields: { detail: copy } };
  const fields = copy as Record<string, unknown>;
  for (const name of ['err', 'error']) {
    const error = (detail as Record<string, unknown>)[name];
    if (!isError(error)) continue;
    delete fields[name];
    return { fields, error: loggedError(error) };
  }
  return { fields };
}

function isError(value: unknown): value is Error {
  return types.isNativeError(value) || value instanceof Error;
}

function loggedError(error: Error): LoggedError {
  const names = Object.keys(error).filter((name) => !['name', 'message', 'stack', 'cause', 'errors'].includes(name));
  const fields = copyFields(error, names, [error], MAX_ERROR_DEPTH);
  const message = maskUrlPasswords(messageOf(error));
  return { type: String(error.name), message, stack: fullStack(error), fields };
}

function fullStack(error: unknown, seen = new Set<unknown>()): string {
  if (!isError(error)) return typeof error === 'string' ? error : JSON.stringify(toData(error, [], MAX_ERROR_DEPTH));
  const summary = `${error.name}: ${error.message}`;
  if (seen.has(error) || seen.size > 20) return summary;
  seen.add(error);
  const stack = typeof error.stack === 'string' ? error.stack : summary;
  const lines = [stack.includes(error.message) ? stack : `${summary}\n${stack}`];
  const parts = error.name === 'AggregateError' ? (error as AggregateError).errors : [];
  for (const part of parts) lines.push(`Includes: ${fullStack(part, seen)}`);
  if (error.cause !== undefined) lines.push(`Caused by: ${fullStack(error.cause, seen)}`);
  return maskUrlPasswords(lines.join('\n'));
}

function toData(value: unknown, parents: readonly unknown[], depth: number): unknown {
  if (typeof value === 'string') return isSecret('', value) ? MASK : value;
  if (typeof value === 'function') return `[Function ${value.name}]`;
  if (typeof value === 'bigint' || typeof value === 'symbol') return value.toString();
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (parents.includes(value)) return '[Circular]';
  if (ArrayBuffer.isView(value)) return `[${value.byteLength} bytes]`;
  if (types.isRegExp(value)) return String(value);
  if (isError(value)) return fullStack(value);
  if (depth < 0) return '[Object]';

  const path = [...parents, value];
  const json: unknown = 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON.call(value) : value;
  if (json !== value) return toData(json, path, depth - 1);
  if (Array.isArray(value) || types.isSet(value)) return [...value].map((item) => toData(item, path, depth - 1));
  const record = isMapLike(value) ? (Object.fromEntries(value) as object) : value;
  return copyFields(record, Object.keys(record), path, depth);
}

function isMapLike(value: object): value is Iterable<[PropertyKey, unknown]> {
  const tag = (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  return tag === 'Map' || tag === 'Headers' || tag === 'URLSearchParams';
}

function copyFields(from: object, names: readonly string[], path: readonly unknown[], depth: number) {
  const read = (name: string): unknown => {
    try {
      const value = (from as Record<string, unknown>)[name];
      return value != null && isSecret(name) ? MASK : toData(value, path, depth - 1);
    } catch (error) {
      return unreadable(error);
    }
  };
  return Object.fromEntries(names.map((name) => [name, read(name)]));
}

function unreadable(error: unknown): string {
  return `[Unreadable: ${messageOf(error)}]`;
}
