import type { FastifyRequest } from 'fastify';
import type { PathPattern } from '../routes/path-pattern';
import type { RouteArgument } from '../routes/route-arguments';
import { contentBinder } from './body';
import { parametersOf, type Values } from './form-values';
import type { ObjectBinder } from './object-binder';
import { readerOf } from './text-values';
import { invalid, type Field } from './validation';

const QUERY: Field = { in: 'query', field: '' };
const DEEPEST = 16;
/** Spring's limit. One field could otherwise make a list of billions. */
const LONGEST = 256;

/** Resolves a `@ModelAttribute`. The path comes first, so that a form cannot name another record than the URL does. */
export function modelResolver(
  argument: RouteArgument,
  pattern: PathPattern,
  binder: ObjectBinder,
): (request: FastifyRequest) => unknown {
  const bind = contentBinder(argument, binder, QUERY, true);
  const variablesOf = readerOf('path', pattern);
  return (request) => bind(Object.assign(nest(parametersOf(request)), variablesOf(request)));
}

/** Makes objects and lists of names such as `address.city` and `lines[0].count`. */
function nest(values: Values): object {
  const root = {};
  const made = new Set<unknown>();
  for (const [name, value] of Object.entries(values)) {
    const refuse = (message: string): never => {
      throw invalid({ ...QUERY, field: name }, message);
    };
    const keys = Array.from(name.matchAll(/\[(\d+)\]|[^.[\]]+/g), ([text, index]) => (index ? Number(index) : text));
    if (keys.some((key) => key in Object.prototype)) refuse('Is no name for a field');
    if (keys.length > DEEPEST || keys.some((key) => typeof key === 'number' && key >= LONGEST)) {
      refuse(`Expected at most ${DEEPEST} levels, and lists of at most ${LONGEST} items`);
    }
    let parent: Record<string | number, unknown> = root;
    keys.forEach((key, at) => {
      const isLast = at === keys.length - 1;
      const isFree = !Object.hasOwn(parent, key);
      const fits = !Array.isArray(parent) || typeof key === 'number';
      if (!fits || (!isFree && (isLast || !made.has(parent[key])))) refuse('Contradicts another field');
      if (isFree) parent[key] = isLast ? value : typeof keys[at + 1] === 'number' ? [] : {};
      if (!isLast) made.add((parent = parent[key] as typeof parent));
    });
  }
  return root;
}
