import { charsetOf, decodeText, encodeText, parseForm, UnreadableContentError } from './charsets';
import { refuseDeep, stringify } from './json';
import { keepIntegers } from './long-integers';
import { headersToRelay, mergeVary, STALE_HEADERS } from './response-headers';

/** How every web stack reads and writes content, so that none loses or changes a value. */
export const HttpContent = {
  /** What the readers throw. Its `statusCode` is 400 or 415, and its message is for the client. */
  UnreadableError: UnreadableContentError,
  charsetOf,
  decodeText,
  encodeText,
  parseForm,
  refuseDeep,
  keepIntegers,
  stringify,
  headersToRelay,
  mergeVary,
  staleHeaders: STALE_HEADERS,
} as const;
