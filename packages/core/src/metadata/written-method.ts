import { lineageOf, type AbstractClass, type Callable, type Member } from './class';
import { declaredParameters, splitArguments } from './signature';
import { bareCode, sourceOf, writtenSources } from './source-text';

const METHOD_NAME = /^(?:async\s+)?\*?\s*([\p{ID_Continue}$]+)\s*\(/u;
const BRACKET_OR_METHOD =
  /[{([]|[})\]]|(?<![\p{ID_Continue}$.#])(static\s+)?(async\s+)?([gs]et\s+)?([\p{ID_Continue}$]+)\s*(?=\()/gu;

/**
 * A method as its class's source has it, to read and not to call. Another library's decorator may have put a wrapper
 * or an accessor in its place, which shows neither its parameters nor its code.
 */
export function writtenMethod(type: AbstractClass, member: Member, isStatic = false): Callable | undefined {
  const holderOf = (owner: AbstractClass): object => (isStatic ? owner : (owner.prototype as object));
  let present: Callable | undefined;
  // A class decorator may have wrapped the method in a subclass.
  for (const owner of lineageOf(type).reverse()) {
    const descriptor = Object.getOwnPropertyDescriptor(holderOf(owner), member);
    if (!descriptor) continue;
    const own = typeof descriptor.value === 'function' ? (descriptor.value as Callable) : undefined;
    if (typeof member === 'symbol' || (own && METHOD_NAME.exec(sourceOf(own))?.[1] === member)) return own;
    present ??= own;
    const written = findIn(owner, member, isStatic);
    if (written) return own && hasOtherParameters(own, written) ? own : written;
    if (!own) break;
  }
  return present;
}

/** A wrapper that spells out a list of its own supplies or drops arguments. */
function hasOtherParameters(wrapper: Callable, written: Callable): boolean {
  const count = declaredParameters(wrapper)!.length;
  return count > 0 && count !== declaredParameters(written)!.length && !/\.\.\.|\barguments\b/.test(sourceOf(wrapper));
}

function findIn(owner: AbstractClass, name: string, isStatic: boolean): Callable | undefined {
  const code = bareCode(sourceOf(owner));
  let depth = 0;
  for (const { 0: text, 1: onClass, 2: isAsync, 3: isAccessor, 4: found, index } of code.matchAll(BRACKET_OR_METHOD)) {
    if (found === undefined) depth += '{(['.includes(text) ? 1 : -1;
    if (depth !== 1 || found !== name || isAccessor || Boolean(onClass) !== isStatic) continue;
    const afterList = splitArguments(code, index + text.length).end + 1;
    const body = code.indexOf('{', afterList);
    // Otherwise it is a call, in the initialiser of a field.
    if (body < 0 || code.slice(afterList, body).trim() !== '') continue;
    const source = code.slice(index + (onClass?.length ?? 0), splitArguments(code, body).end + 1);
    return standingFor(source, isAsync !== undefined);
  }
  return undefined;
}

function standingFor(source: string, isAsync: boolean): Callable {
  const method = isAsync ? async (): Promise<void> => {} : (): void => {};
  writtenSources.set(method, source);
  const parameters = declaredParameters(method)!;
  const firstDefault = parameters.findIndex(({ hasDefault }) => hasDefault);
  return Object.defineProperty(method, 'length', { value: firstDefault < 0 ? parameters.length : firstDefault });
}
