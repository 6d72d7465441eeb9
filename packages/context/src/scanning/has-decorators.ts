import { SourceText } from '@vernal/core/internal';

const WRITTEN = /(?:^|[\s;({,])@[\p{L}_$(]/u;
// The helpers of tsc, tslib, esbuild, oxc, swc and Babel.
const COMPILED =
  /(?<![\w$])(?:__(?:es)?[dD]ecorate(?:Class|Element)?\d*|_ts_decorate(?:\._)?|_decorate\d*|_?apply_?[dD]ecs\w*(?:\._)?)\)?\(/;
/** A call whose one argument is a name or a class expression. */
const CALL_ON_CLASS = /\(\s*(?:class\b|(\p{Lu}[\p{L}\d_$]*)\s*\))/gu;
const CLASS_DECLARATION = /\bclass\s+([\p{L}\d_$]+)|(?<![\p{L}\d_$])([\p{L}\d_$]+)\s*=\s*class\b/gu;
const CALLEE = /(\bnew\s+[\w$.]*?)?(?<![\p{L}\d_$])(\p{Lu}[\p{L}\d_$]*)$/u;
const STEREOTYPES = new Set(['Component', 'Service', 'Repository', 'Configuration']);

/** Whether loading a file could declare a component. No other file is run, so a script among them is safe. */
export function hasDecorators(source: string): boolean {
  // The usual case needs no parsing: tsc's helper, before anything that could quote it.
  const helper = source.search(/^var __decorate = /m);
  if (helper >= 0 && !/`|\/\*/.test(source.slice(0, helper))) return true;
  const code = new SourceText(source).bare;
  return WRITTEN.test(code) || COMPILED.test(code) || decoratesByHand(code);
}

/** `Service()(Mailer)` or `Service(Mailer)`, as against `new Repository(User)` and `Debug('seed')(MESSAGE)`. */
function decoratesByHand(code: string): boolean {
  const calls = [...code.matchAll(CALL_ON_CLASS)];
  if (calls.length === 0) return false;
  const declared = new Set([...code.matchAll(CLASS_DECLARATION)].map(([, name, assigned]) => name ?? assigned));
  return calls.some(({ 1: argument, index }) => {
    const isCalled = code[index - 1] === ')';
    const end = isCalled ? openingOf(code, index - 1) : index;
    const [, isConstructed, callee] = CALLEE.exec(code.slice(Math.max(0, end - 100), end)) ?? [];
    if (callee === undefined || isConstructed) return false;
    return argument === undefined || declared.has(argument) || (isCalled && STEREOTYPES.has(callee));
  });
}

function openingOf(code: string, closing: number): number {
  let at = closing;
  for (let depth = 1; depth > 0 && at > 0;) {
    const character = code[--at];
    if (character === ')') depth++;
    else if (character === '(') depth--;
  }
  return at;
}
