import { DataSize, Duration, type Tracer } from '@vernal/boot';
import { invalidSetting } from '../errors/errors';
import type { ClientHttpRequest } from '../request/client-http-request';
import { takeCredentials, type HeaderValues } from '../request/headers';
import { isHttp } from '../request/uri-template';
import type { ClientHttpResponse } from '../response/client-http-response';
import type { Connections } from './connections';

/** Stands around the sending of each request. It may call `next` once, again, or not at all and answer by itself. */
export type ClientHttpRequestInterceptor = (
  request: ClientHttpRequest,
  next: (request: ClientHttpRequest) => Promise<ClientHttpResponse>,
) => ClientHttpResponse | Response | Promise<ClientHttpResponse | Response>;

/** Answers requests in place of the network. It gets each step of a redirect by itself. */
export type ClientHttpRequestFactory = (request: ClientHttpRequest) => Response | Promise<Response>;

/** A status, or a test of one. */
export type StatusMatch = number | ((status: number) => boolean);

/** Throws an error of its own. If it returns, the answer counts as a success. */
export type StatusHandler = (request: ClientHttpRequest, response: ClientHttpResponse) => unknown;

export type StatusRule = readonly [matches: (status: number) => boolean, handler: StatusHandler];

export const REDIRECTS = ['follow-when-possible', 'follow', 'dont-follow'] as const;

/** A call that has ended. */
export interface Observation {
  readonly client: string;
  readonly method: string;
  readonly uri: string | undefined;
  readonly status: number | undefined;
  readonly error: unknown;
  readonly durationMs: number;
}

export abstract class CallObserver {
  abstract onCall(observation: Observation): void;
}

/** All that a client is. */
export interface Settings {
  /** That of its properties. */
  readonly name?: string;
  readonly baseUrl?: URL;
  /** The base URL's name and password. */
  readonly credentials?: HeaderValues;
  readonly headers: HeaderValues;
  readonly connectTimeout: number;
  readonly readTimeout: number;
  readonly maxResponseSize: number;
  readonly redirects: (typeof REDIRECTS)[number];
  readonly interceptors: readonly ClientHttpRequestInterceptor[];
  readonly statusRules: readonly StatusRule[];
  readonly requestFactory?: ClientHttpRequestFactory;
  readonly dispatcher?: object;
  readonly connections: Connections;
  readonly tracer?: Tracer;
  readonly observer?: CallObserver;
}

export const DEFAULTS = {
  headers: new Map(),
  connectTimeout: 5000,
  readTimeout: 30_000,
  maxResponseSize: 10 * 1024 * 1024,
  redirects: 'follow-when-possible',
  interceptors: [],
  statusRules: [],
} satisfies Partial<Settings>;

export function readBaseUrl(given: string | URL): Pick<Settings, 'baseUrl' | 'credentials'> {
  const text = String(given);
  const baseUrl = URL.canParse(text) && !/[{}#]/.test(text) ? new URL(text) : undefined;
  if (baseUrl && isHttp(baseUrl)) return { credentials: takeCredentials(baseUrl), baseUrl };
  throw invalidSetting(
    'The base URL is no http or https URL.',
    'Give one such as https://host/api, without variables or a "#".',
  );
}

export function readTimeout(given: number | string | Duration): number {
  const millis =
    typeof given === 'number' ? given : (given instanceof Duration ? given : Duration.parse(given)).toMillis();
  if (millis >= 0 && millis < 2 ** 31) return Math.ceil(millis);
  throw invalidSetting(`A timeout cannot be ${millis} ms.`, 'Give a time of up to 24 days, or 0 for none.');
}

export function readSize(given: number | string | DataSize): number {
  const bytes =
    typeof given === 'number' ? given : (given instanceof DataSize ? given : DataSize.parse(given)).toBytes();
  if (bytes === -1 || bytes > 0) return bytes === -1 ? Infinity : bytes;
  throw invalidSetting(
    `An answer cannot be bounded by ${bytes} bytes.`,
    'Give a size such as 10MB, or -1 for no bound.',
  );
}

export function statusRule(match: StatusMatch, handler: StatusHandler): StatusRule {
  const matches = Number.isInteger(match) ? (status: number) => status === match : match;
  return [callback('A status or a test of one', matches as StatusRule[0]), callback('A status handler', handler)];
}

export function callback<T>(what: string, given: T): T {
  if (typeof given === 'function') return given;
  throw invalidSetting(
    `${what} was expected, and ${given === null ? 'null' : typeof given} was given.`,
    'Give a function.',
  );
}
