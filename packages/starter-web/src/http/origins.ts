/** Tells whether an `Origin` header is one of some origins and patterns. Throws a `SyntaxError` with the one that is neither. */
export function originMatcher(origins: readonly string[], patterns: readonly string[]): (origin: string) => boolean {
  const exact = origins.map((given) => {
    const origin = given.toLowerCase().replace(/\/$/, '');
    if (origin === '*' || /^[a-z][\w+.-]*:\/\/[^/*\s]+$/.test(origin)) return origin;
    throw new SyntaxError(given);
  });
  const regExps = splitOrigins(patterns).map(regExpOf);
  return (given) => {
    const origin = given.toLowerCase().replace(/\/$/, '');
    return exact.includes('*') || exact.includes(origin) || regExps.some((regExp) => regExp.test(origin));
  };
}

/** Splits at commas, except those in a list of ports, where the binder of a property may have split already. */
export function splitOrigins(given: string | readonly string[] = []): string[] {
  return (
    [given]
      .flat()
      .join(',')
      .match(/(?:\[[^\]]*\]|[^,])+/g) ?? []
  ).map((item) => item.trim());
}

function regExpOf(pattern: string): RegExp {
  if (pattern === '*') return /^/;
  const [, start, ports] =
    /^((?:[^[\]]|\[[\da-f]*:[\da-f:]*\])+?)(?::\[(\*|\s*\d+(?:\s*,\s*\d+)*\s*)\])?\/?$/i.exec(pattern) ?? [];
  if (!start) throw new SyntaxError(pattern);
  const literals = start.split('*').map((literal) => literal.replace(/\W/g, '\\$&'));
  const port =
    ports === undefined ? '' : ports === '*' ? '(:\\d+)?' : `:(${ports.replace(/\s/g, '').replaceAll(',', '|')})`;
  return new RegExp(`^${literals.join('[\\w.-]*')}${port}$`, 'i');
}

/** The scheme is left out, since a proxy that ends TLS may not be trusted to tell it. */
export function isSameOrigin({
  headers,
  host,
}: {
  readonly headers: Readonly<Record<string, unknown>>;
  readonly host: string;
}): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  return (
    typeof origin !== 'string' ||
    site === 'same-origin' ||
    (site === undefined && origin.replace(/^https?:\/\//, '') === host.toLowerCase())
  );
}
