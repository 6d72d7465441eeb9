/** A parameter as the function's source text declares it. */
export interface DeclaredParameter {
  /** Missing when the parameter is destructured. */
  readonly name: string | undefined;
  readonly hasDefault: boolean;
  /** The type of the default, when that is a literal. */
  readonly defaultType: unknown;
}

/**
 * Reads parameters from bare code, since `length` counts only those before the first default.
 * A rest parameter is left out. A class without a constructor of its own gives `undefined`.
 */
export function parametersIn(code: string): DeclaredParameter[] | undefined {
  if (!/^class\b(?!\s*\()/.test(code)) {
    const lone = /^(?:async\s+)?([\w$]+)\s*=>/.exec(code);
    return parse(lone ? [lone[1]!] : splitArguments(code, code.indexOf('(')).parts);
  }
  const open = findConstructor(code);
  if (open < 0) return undefined;
  const { parts, end } = splitArguments(code, open);
  const parameters = parse(parts);
  // Compilers write such a constructor when they move field initialisers into it.
  const onlyForwards = parameters.length === 0 && /^\s*\{[^{}]*?super\(\s*\.\.\./.test(code.slice(end + 1));
  return onlyForwards ? undefined : parameters;
}

function findConstructor(code: string): number {
  let depth = 0;
  for (const match of code.matchAll(/[{([]|[})\]]|(?<![\w$.#])constructor\s*(?=\()/g)) {
    if ('{(['.includes(match[0])) depth++;
    else if (match[0].length === 1) depth--;
    else if (depth === 1) return match.index + match[0].length;
  }
  return -1;
}

/** The parts between a bracket and its partner, and where that is. */
function splitArguments(code: string, open: number): { parts: string[]; end: number } {
  const parts: string[] = [];
  let depth = 0;
  let from = open + 1;
  for (let at = open; open >= 0 && at < code.length; at++) {
    const character = code[at]!;
    if ('{(['.includes(character)) depth++;
    else if ('})]'.includes(character)) depth--;
    if (depth === 0 || (depth === 1 && character === ',')) {
      parts.push(code.slice(from, at).trim());
      from = at + 1;
    }
    if (depth === 0) return { parts, end: at };
  }
  return { parts, end: code.length };
}

function parse(parts: readonly string[]): DeclaredParameter[] {
  return parts
    .filter((part) => part && !part.startsWith('...'))
    .map((part) => {
      const name = /^[\p{ID_Continue}$]+/u.exec(part)?.[0];
      const rest = part.slice(name ? name.length : splitArguments(part, 0).end + 1).trim();
      return { name, hasDefault: rest.startsWith('='), defaultType: typeOfLiteral(rest.slice(1)) };
    });
}

function typeOfLiteral(text: string): unknown {
  // Coverage tools turn a default into `(counter++, default)`.
  const literal = text.trim().replace(/^\(.*,\s*(.*)\)$/, '$1');
  if (literal === '""') return String;
  if (/^(true|false|![01])$/.test(literal)) return Boolean;
  if (/^-?\d[\d_]*n$/.test(literal)) return BigInt;
  return /^-?\.?\d[\w.\s*+/-]*$/.test(literal) ? Number : undefined;
}

const BRACKET_OR_METHOD =
  /[{([]|[})\]]|(?<![\p{ID_Continue}$.#])(static\s+)?(?:async\s+)?([gs]et\s+)?([\p{ID_Continue}$]+)\s*(?=\()/gu;

/** Cuts a method out of the bare code of its class. */
export function methodIn(code: string, name: string, isStatic: boolean): string | undefined {
  let depth = 0;
  for (const { 0: text, 1: onClass, 2: isAccessor, 3: found, index } of code.matchAll(BRACKET_OR_METHOD)) {
    if (found === undefined) depth += '{(['.includes(text) ? 1 : -1;
    if (depth !== 1 || found !== name || isAccessor || Boolean(onClass) !== isStatic) continue;
    const afterList = splitArguments(code, index + text.length).end + 1;
    const body = code.indexOf('{', afterList);
    // Otherwise it is a call, in the initialiser of a field.
    if (body < 0 || code.slice(afterList, body).trim() !== '') continue;
    return code.slice(index + (onClass?.length ?? 0), splitArguments(code, body).end + 1);
  }
  return undefined;
}
