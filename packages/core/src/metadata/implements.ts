import { getAnnotations } from './annotation-store';
import { createDecorator } from './create-decorator';
import { VernalError } from '../errors/vernal-error';
import { classOf, isClass, lineageOf } from './class';
import { isToken, type Token } from './token';

/** Makes a bean match tokens that its class does not extend. */
export const Implements = createDecorator({
  name: 'Implements',
  on: ['class', 'method'],
  takesClass: true,
  attributes: (...tokens: Token[]): readonly Token[] => {
    if (tokens.every(isToken)) return tokens;
    throw new VernalError({
      code: 'IMPORT_CYCLE',
      description:
        '@Implements was given something that is not a token. If it is one, an import cycle has left it undefined.',
      action: 'Declare the token in a file that imports neither its implementations nor their users.',
    });
  },
});

/** Every token that a bean of this type matches: the type, its ancestors and what `@Implements` adds. */
export function tokensOf(type: Token): Token[] {
  if (!isClass(type)) return [type];
  const tokens: Token[] = lineageOf(type);
  for (const { target, attributes } of getAnnotations(type, Implements)) {
    if (target !== 'class') continue;
    for (const added of attributes) tokens.push(...(isClass(added) ? lineageOf(added) : [added]));
  }
  return tokens;
}

/** Whether an object's class extends the token, or names it in `@Implements`. */
export function isInstanceOf<T>(bean: unknown, wanted: Token<T>): bean is T {
  if (isClass(wanted) && bean instanceof wanted) return true;
  const type = classOf(bean);
  return type !== undefined && tokensOf(type).includes(wanted);
}
