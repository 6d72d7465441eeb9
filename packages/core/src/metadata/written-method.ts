import { splitArguments } from './signature';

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
