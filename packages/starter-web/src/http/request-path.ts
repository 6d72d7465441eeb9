import type { FastifyRequest } from 'fastify';

/** The path as it was sent, without the query, which may hold secrets. */
export function pathOf({ url }: Pick<FastifyRequest, 'url'>): string {
  const end = url.indexOf('?');
  return end < 0 ? url : url.slice(0, end);
}

/** How Fastify's router reads a path. A customizer can change it. */
export interface PathRules {
  readonly contextPath: string;
  readonly caseSensitive?: boolean;
  readonly ignoreTrailingSlash?: boolean;
  readonly ignoreDuplicateSlashes?: boolean;
  readonly useSemicolonDelimiter?: boolean;
}

/** The decoded segments of a URL below the context path, as the router sees them. Nothing for a URL outside it. */
export function segmentsOf(url: string, rules: PathRules): string[] | undefined {
  let path = url.replace(/^https?:\/\/[^/?]*/i, '').split(rules.useSemicolonDelimiter ? /[?#;]/ : /[?#]/, 1)[0]!;
  if (rules.ignoreDuplicateSlashes) path = path.replace(/\/\/+/g, '/');
  if (rules.ignoreTrailingSlash) path = path.replace(/\/$/, '');
  let segments = path.split('/').slice(1);
  try {
    if (path.includes('%')) segments = segments.map(decodeURIComponent);
  } catch {
    return undefined;
  }
  for (const name of rules.contextPath.split('/').slice(1)) {
    const given = segments.shift();
    if (given !== name && (rules.caseSensitive !== false || given?.toLowerCase() !== name.toLowerCase()))
      return undefined;
  }
  return segments.length > 0 ? segments : [''];
}
