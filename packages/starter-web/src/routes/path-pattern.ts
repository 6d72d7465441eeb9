import { embeddable } from './variable-regex';

export interface Variable {
  readonly name: string | undefined;
  /** In `request.params`. A catch-all has `*`. */
  readonly key: string;
  readonly regex: string | undefined;
}

type Part = string | Variable;

/** What stands between two slashes. A lower rank is more specific. */
interface Segment {
  readonly parts: readonly Part[];
  readonly rank: (typeof RANK)[keyof typeof RANK];
  /** For a segment that is neither plain text nor one plain variable. It captures each variable. */
  readonly regExp: RegExp | undefined;
}

const RANK = { text: 0, mixed: 1, regex: 2, variable: 3, rest: 4 } as const;

export type PathValues = Record<string, string | undefined>;

/** A path with variables, in Spring's syntax or Express's, and its translation for Fastify's router. */
export class PathPattern {
  /** By the name that the pattern gives, the key in `request.params`. */
  readonly variables = new Map<string, string>();
  /** For the router, which is told only where the variables are. */
  readonly url: string;
  /** Equal for two patterns that match the same paths. */
  readonly shape: string;
  /** Whether it ends in `/**` or `/{*name}`, which also match when nothing follows. */
  readonly isOpenEnded: boolean;
  /** Whether `url` matches paths that the pattern does not, empty segments aside. */
  readonly isLoose: boolean;
  /** The keys of the variables that must not be empty, which the router does not see to. */
  readonly segmentKeys: readonly string[];
  readonly #segments: readonly Segment[];

  /** Throws a `SyntaxError` that says what is wrong. */
  constructor(readonly text: string) {
    const segments = (this.#segments = parse(text).map(segmentOf));
    for (const { name, key } of segments.flatMap(variablesOf)) {
      if (name && this.variables.has(name)) throw new SyntaxError(`it names the variable "${name}" twice`);
      if (name) this.variables.set(name, key);
    }
    this.isOpenEnded = segments.at(-1)!.rank === RANK.rest;
    this.isLoose = segments.some(({ regExp }) => regExp);
    this.segmentKeys = segments.flatMap((segment) =>
      segment.rank === RANK.variable ? variablesOf(segment)[0]!.key : [],
    );
    const urlOf = (segment: Segment): string => {
      if (segment.rank === RANK.text) return textOf(segment).replaceAll(':', '::');
      return segment.rank === RANK.rest ? '*' : `:${variablesOf(segment)[0]!.key}`;
    };
    this.url = `/${segments.map(urlOf).join('/')}`;
    this.shape = this.render(({ key, regex = '' }) => (key === '*' ? '**' : `{${regex}}`));
  }

  /** The path with something in place of each variable. */
  render(variable: (variable: Variable) => string): string {
    const texts = this.#segments.map(({ parts }) =>
      parts.map((part) => (typeof part === 'string' ? part : variable(part))),
    );
    return `/${texts.map((parts) => parts.join('')).join('/')}`;
  }

  /** The path that the router matched, however the client chose to encode it. */
  fill(params: Readonly<PathValues>): string {
    const path = this.render(({ key }) => (key === '*' ? (params[key] ?? '') : params[key]!.replaceAll('/', '%2F')));
    return this.isOpenEnded && !params['*'] ? path.slice(0, -1) || '/' : path;
  }

  /** The values of the variables, by key, if the decoded segments of a path match. */
  match(given: readonly string[], ignoresCase = false): PathValues | undefined {
    const fixed = this.#segments.length - Number(this.isOpenEnded);
    if (this.isOpenEnded ? given.length < fixed : given.length !== fixed) return undefined;
    const values = Object.create(null) as PathValues;
    for (let at = 0; at < fixed; at++) {
      const segment = this.#segments[at]!;
      const found = matchSegment(segment, given[at]!, ignoresCase);
      if (!found) return undefined;
      if (found.length > 0) variablesOf(segment).forEach(({ key }, index) => (values[key] = found[index]));
    }
    if (this.isOpenEnded) values['*'] = given.slice(fixed).join('/');
    return values;
  }

  /** For a guard, whose `*` also takes an empty segment, as that of a trailing slash. */
  covers(given: readonly string[]): boolean {
    const isStar = (segment?: Segment): boolean => segment?.rank === RANK.variable && !variablesOf(segment)[0]!.name;
    return this.match(given.map((text, at) => text || (isStar(this.#segments[at]) ? '*' : ''))) !== undefined;
  }

  /** Whether some path may match both. Two regular expressions are taken to have one in common. */
  overlaps(other: PathPattern): boolean {
    for (let at = 0; ; at++) {
      const [mine, theirs] = [this.#segments[at], other.#segments[at]];
      if (mine?.rank === RANK.rest || theirs?.rank === RANK.rest) return true;
      if (!mine || !theirs) return mine === theirs;
      if (mine.rank === RANK.text && theirs.rank === RANK.text && mine.parts[0] !== theirs.parts[0]) return false;
      const [first, second] = mine.rank === RANK.text ? [mine, theirs] : [theirs, mine];
      const isStar = second.rank === RANK.variable && !variablesOf(second)[0]!.name;
      if (first.rank === RANK.text && !isStar && !matchSegment(second, textOf(first), false)) return false;
    }
  }

  /** Negative if this one is more specific. The first segment in which they differ decides, as in the router. */
  compare(other: PathPattern): number {
    const lengthOf = (segment?: Segment): number => (segment?.rank === RANK.mixed ? textOf(segment).length : 0);
    for (let at = 0; at < Math.max(this.#segments.length, other.#segments.length); at++) {
      const [mine, theirs] = [this.#segments[at], other.#segments[at]];
      const difference = (mine?.rank ?? 0) - (theirs?.rank ?? 0) || lengthOf(theirs) - lengthOf(mine);
      if (difference !== 0) return difference;
    }
    return 0;
  }
}

const variablesOf = ({ parts }: Pick<Segment, 'parts'>): Variable[] => parts.filter((part) => typeof part !== 'string');
const textOf = ({ parts }: Segment): string => parts.filter((part) => typeof part === 'string').join('');

function matchSegment({ parts, rank, regExp }: Segment, given: string, ignoresCase: boolean): string[] | undefined {
  if (regExp) return (ignoresCase ? new RegExp(regExp, 'isu') : regExp).exec(given)?.slice(1);
  if (rank !== RANK.text) return given === '' ? undefined : [given];
  const text = (parts[0] ?? '') as string;
  return given === text || (ignoresCase && given.toLowerCase() === text.toLowerCase()) ? [] : undefined;
}

function segmentOf(parts: readonly Part[]): Segment {
  const [first] = variablesOf({ parts });
  if (!first) return { parts, rank: RANK.text, regExp: undefined };
  if (parts.length === 1 && !first.regex)
    return { parts, rank: first.key === '*' ? RANK.rest : RANK.variable, regExp: undefined };
  const sources = parts.map((part) =>
    typeof part === 'string'
      ? part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      : `(${part.regex ?? (part.name ? '.+' : '.*')})`,
  );
  const rank = parts.length === 1 ? RANK.regex : RANK.mixed;
  return { parts, rank, regExp: new RegExp(`^${rank === RANK.regex ? '(?=.)' : ''}${sources.join('')}$`, 'su') };
}

// {name}, {*name} and {name:regex}, whose regex may hold one level of braces; then :name; then * and **.
const VARIABLE = /\{(\*?)([^{}:/]+)(?::((?:\\[{}]|[^{}]|\{[^{}]*\})+))?\}|(?<=[/.-]):([A-Za-z_]\w*)|\*\*?/g;

/** The parts of each segment. */
function parse(text: string): Part[][] {
  const segments: Part[][] = [[]];
  const addLiteral = (literal: string): void => {
    const [stray] = /[{}?#]/.exec(literal) ?? [];
    if (stray) throw new SyntaxError(`it has a stray "${stray}"`);
    literal.split('/').forEach((piece, index) => {
      if (index > 0) segments.push([]);
      if (piece) segments.at(-1)!.push(piece);
    });
  };
  let from = 0;
  for (const match of text.matchAll(VARIABLE)) {
    const [whole, star, bracedName, regex, plainName] = match;
    const name = bracedName?.trim() ?? plainName;
    addLiteral(text.slice(from, match.index));
    from = match.index + whole.length;
    const isRest = Boolean(star) || whole === '**';
    if (isRest && (text[match.index - 1] !== '/' || from < text.length)) {
      throw new SyntaxError(`${whole} can only be its last segment`);
    }
    if (isRest && regex) throw new SyntaxError(`${whole} takes all that is left, and can have no regular expression`);
    const key = isRest ? '*' : name && /^\w+$/.test(name) ? name : `_${match.index}`;
    segments.at(-1)!.push({ name, key, regex: regex && embeddable(regex) });
  }
  addLiteral(text.slice(from));
  return segments.slice(1);
}

/** Joins a prefix and a path. Either may lack its slash, or be empty. */
export function joinPaths(prefix: string, path: string): string {
  const withSlash = (text: string): string => (text === '' || text.startsWith('/') ? text : `/${text}`);
  return withSlash(prefix).replace(/\/$/, '') + (path === '/' ? '' : withSlash(path)) || '/';
}
