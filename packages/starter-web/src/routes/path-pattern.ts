/** A path with variables, in Spring's syntax or Express's, and its translation for Fastify's router. */
export class PathPattern {
  /** By the name that the pattern gives, the key in `request.params`. */
  readonly variables = new Map<string, string>();
  /** For the router. */
  readonly url: string;
  /** Equal for two patterns that match the same paths. */
  readonly shape: string;
  /** In OpenAPI's syntax. */
  readonly template: string;
  /** Whether it ends in `/**` or `/{*name}`, which also match when nothing follows. */
  readonly isOpenEnded: boolean;
  /** The keys of the variables that must not be empty, which the router does not see to. */
  readonly segmentKeys: readonly string[];
  readonly #parts: readonly (string | Variable)[];

  /** Throws a `SyntaxError` that says what is wrong. */
  constructor(readonly text: string) {
    const parts = (this.#parts = parse(text));
    const variables = parts.filter((part) => typeof part !== 'string');
    for (const { name, key } of variables) {
      if (name && this.variables.has(name)) throw new SyntaxError(`it names the variable "${name}" twice`);
      if (name) this.variables.set(name, key);
    }
    this.isOpenEnded = variables.at(-1)?.key === '*';
    this.segmentKeys = variables.map(({ key }) => key).filter((key) => key !== '*');
    this.url = this.#render(
      // Without a regex, the router would take the text after a variable for a part of its name.
      ({ key, regex, endsSegment }) =>
        key === '*' ? '*' : `:${key}${regex || !endsSegment ? `(${regex ?? '.+'})` : ''}`,
      (literal) => literal.replaceAll(':', '::'),
    );
    this.shape = this.#render(({ key, regex = '' }) => (key === '*' ? '**' : `{${regex}}`));
    this.template = this.#render(({ name, key }) => `{${name ?? key}}`);
  }

  /** The path that the router matched, however the client chose to encode it. */
  fill(params: Readonly<Record<string, string | undefined>>): string {
    const path = this.#render(({ key }) => (key === '*' ? (params[key] ?? '') : params[key]!.replaceAll('/', '%2F')));
    return this.isOpenEnded && !params['*'] ? path.slice(0, -1) || '/' : path;
  }

  toRegExp(): RegExp {
    const source = this.#render(
      ({ key, name, regex = name ? '[^/]+' : '[^/]*' }) => (key === '*' ? '' : `(?:${regex})`),
      (literal) => literal.replace(/[^\w/]/g, (character) => (character > '~' ? character : `\\${character}`)),
    );
    return new RegExp(this.isOpenEnded ? `^${source.slice(0, -1)}(?:/|$)` : `^${source}$`);
  }

  #render(variable: (variable: Variable) => string, literal = (text: string): string => text): string {
    return this.#parts.map((part) => (typeof part === 'string' ? literal(part) : variable(part))).join('');
  }
}

interface Variable {
  readonly name: string | undefined;
  readonly key: string;
  readonly regex: string | undefined;
  readonly endsSegment: boolean;
}

// {name}, {*name} and {name:regex}, whose regex may hold one level of braces; then :name; then * and **.
const VARIABLE = /\{(\*?)([^{}:/]+)(?::((?:[^{}]|\{[^{}]*\})+))?\}|(?<=[/.-]):([A-Za-z_]\w*)|\*\*?/g;

function parse(text: string): (string | Variable)[] {
  const parts: (string | Variable)[] = [];
  const addLiteral = (literal: string): void => {
    const [stray] = /[{}?#]/.exec(literal) ?? [];
    if (stray) throw new SyntaxError(`it has a stray "${stray}"`);
    parts.push(literal);
  };
  let from = 0;
  for (const match of text.matchAll(VARIABLE)) {
    const [whole, star, bracedName, regex, plainName] = match;
    const name = bracedName?.trim() ?? plainName;
    addLiteral(text.slice(from, match.index));
    from = match.index + whole.length;
    const endsSegment = (text[from] ?? '/') === '/';
    if (star || whole === '**') {
      if (text[match.index - 1] !== '/' || from < text.length)
        throw new SyntaxError(`${whole} can only be its last segment`);
      parts.push({ name, key: '*', regex: undefined, endsSegment });
    } else {
      const key = name && /^\w+$/.test(name) ? name : `_${parts.length}`;
      parts.push({ name, key, regex: regex && withoutGroups(regex), endsSegment });
    }
  }
  addLiteral(text.slice(from));
  return parts;
}

/** The router counts groups to find its variables. */
function withoutGroups(regex: string): string {
  const { source } = new RegExp(regex);
  const plain = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<\w+>|(?!\?))/g, (part) =>
    part.startsWith('(') ? '(?:' : part,
  );
  return plain.replace(/^\^|(?<!\\)\$$/g, '');
}

/** Joins a prefix and a path. Either may lack its slash, or be empty. */
export function joinPaths(prefix: string, path: string): string {
  const withSlash = (text: string): string => (text === '' || text.startsWith('/') ? text : `/${text}`);
  return withSlash(prefix).replace(/\/$/, '') + (path === '/' ? '' : withSlash(path)) || '/';
}
