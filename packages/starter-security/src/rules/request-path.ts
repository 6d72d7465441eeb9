import { Refusal } from '../authentication/errors';

/** How a server reads paths. */
export interface Routing {
  /** The segments of the context path. */
  readonly base: readonly string[];
  readonly ignoresCase?: boolean;
  readonly ignoresDuplicateSlashes?: boolean;
  readonly endsAtSemicolon?: boolean;
}

export interface RequestPath {
  /** Decoded, below the context path. A path outside that, as a plugin's may be, is whole. */
  readonly segments: readonly string[];
  readonly hasTrailingSlash: boolean;
  readonly ignoresCase: boolean;
}

const ORIGIN = /^https?:\/\/[\w.:[\]~-]+(?=[/?]|$)/i;
const AMBIGUOUS = /^\.{0,2}$|[/\\\p{Cc}]/u;

export function splitPath(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/**
 * Reads the target of a request. A router, a file server and the URL parser each make something else of `..`, `//`,
 * a backslash or an encoded slash, so no rule could be sure to see what they see, and such a path is refused.
 */
export function readPath(target: string, routing: Routing): RequestPath {
  const { base, ignoresCase = false } = routing;
  let path = target.startsWith('/') ? target : target.replace(ORIGIN, '').replace(/^(?=\?|$)/, '/');
  const end = path.search(routing.endsAtSemicolon ? /[?;]/ : /\?/);
  if (end >= 0) path = path.slice(0, end);
  if (routing.ignoresDuplicateSlashes) path = path.replace(/\/\/+/g, '/');
  if (!path.startsWith('/') || path.includes('#')) throw ambiguous();

  let segments = path.slice(1).split('/');
  const hasTrailingSlash = segments.at(-1) === '';
  if (hasTrailingSlash) segments.pop();
  try {
    if (path.includes('%')) segments = segments.map(decodeURIComponent);
  } catch {
    throw ambiguous();
  }
  if (segments.some((segment) => AMBIGUOUS.test(segment))) throw ambiguous();
  const isInside = base.every(
    (name, at) => name === segments[at] || (ignoresCase && name.toLowerCase() === segments[at]?.toLowerCase()),
  );
  return { segments: isInside ? segments.slice(base.length) : segments, hasTrailingSlash, ignoresCase };
}

function ambiguous(): Refusal {
  return new Refusal(400, 'The path is malformed, or could be read in more than one way.');
}
