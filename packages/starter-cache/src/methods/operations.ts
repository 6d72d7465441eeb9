import { getAnnotations, getParameters, type AbstractClass, type Annotation } from '@vernal/boot';
import { invalid, isCacheName, NAME_RULE } from '../caches/cache-manager';
import { isThenable } from '../stores/store';
import type { Subject } from '../values/snapshot';
import { hasHiddenState, isBuiltIn } from '../values/hidden-state';
import { HIDDEN } from '../values/value-types';
import { resultTypeOf } from './bean-classes';
import { Cacheable, CacheConfig, CacheEvict, CachePut, type Given } from './decorators';
import { compileExpression, type Evaluate } from './expression';
import type { CacheableOptions, CacheConfigOptions, CacheEvictOptions } from './options';

/** One use of a cache decorator, checked. */
export interface Operation extends Subject {
  readonly kind: 'Cacheable' | 'CachePut' | 'CacheEvict';
  readonly cacheNames: readonly string[];
  readonly types: readonly AbstractClass[];
  readonly key: Evaluate | undefined;
  readonly condition: Evaluate | undefined;
  readonly unless: Evaluate | undefined;
  readonly allEntries: boolean;
  readonly beforeInvocation: boolean;
}

type Options = CacheableOptions & CacheEvictOptions;

const COMMON = ['cacheNames', 'value', 'types', 'key', 'condition', 'unless'];
const OPTIONS = {
  Cacheable: [...COMMON, 'sync'],
  CachePut: [...COMMON, 'keyFromResult'],
  CacheEvict: [...COMMON, 'keyFromResult', 'allEntries', 'beforeInvocation'],
  CacheConfig: ['cacheNames', 'types'],
};
const ADVICE: Record<string, string | undefined> = {
  ttl: 'Set spring.cache.caches.<name>.time-to-live.',
  timeToLive: 'Set spring.cache.caches.<name>.time-to-live.',
  keyGenerator: 'Give `key` a function.',
};

/** The operations of each method. Those of an override replace all of the method that it overrides. */
export function operationsOf(type: AbstractClass): Map<string, Operation[]> {
  const uses = [Cacheable, CachePut, CacheEvict].flatMap((decorator) => getAnnotations(type, decorator));
  const config = configOf(type, uses.length > 0);
  const byMethod = new Map<string, Operation[]>();
  for (const use of uses) {
    const { member, declaringClass, isStatic } = use;
    const overrides = (other: Annotation): boolean =>
      other.member === member && other.declaringClass.prototype instanceof declaringClass;
    // Advice cannot go on the others, which aop reports.
    if (typeof member !== 'string' || isStatic || uses.some(overrides)) continue;
    const operation = operationOf(use, config);
    checkResult(operation, resultTypeOf(declaringClass, member));
    byMethod.set(member, [...(byMethod.get(member) ?? []), operation]);
  }
  return byMethod;
}

/** Finds at the start what every call would fail for. */
function checkResult(operation: Operation, result: unknown): void {
  const { kind, condition, unless } = operation;
  if (kind === 'CacheEvict' || condition || unless || typeof result !== 'function' || isBuiltIn(result)) return;
  const prototype = result.prototype as object | undefined;
  // What is cached of a promise is its value.
  if (!prototype || 'then' in prototype || ['URL', 'Buffer'].includes(result.name) || !hasHiddenState(prototype))
    return;
  throw invalid(
    operation,
    `returns a ${result.name}, ${HIDDEN}`,
    'Return plain data, or a class with only ordinary fields.',
  );
}

function configOf(type: AbstractClass, isUsed: boolean): CacheConfigOptions {
  const use = getAnnotations(type, CacheConfig).at(-1);
  if (!use) return {};
  const subject = { label: `@CacheConfig on ${use.declaringClass.name}`, place: use.place };
  if (!isUsed) throw invalid(subject, 'caches nothing by itself', 'Put @Cacheable on a method of the class.');
  return checked(use.attributes, 'CacheConfig', subject);
}

function checked(options: unknown, kind: keyof typeof OPTIONS, subject: Subject): Options {
  const usage = `Write it like @${kind}(${kind === 'CacheConfig' ? "{ cacheNames: 'books' }" : "'books', { key: (book) => book.id }"}).`;
  if (typeof options !== 'object' || !options) throw invalid(subject, 'was given neither names nor options', usage);
  const unknown = Object.keys(options).find((name) => !OPTIONS[kind].includes(name));
  if (unknown)
    throw invalid(subject, `has no option "${unknown}"`, ADVICE[unknown] ?? `Use ${OPTIONS[kind].join(', ')}.`);
  const { types = [], sync = true, allEntries = false, beforeInvocation = false } = options as Options;
  if (!Array.isArray(types)) throw invalid(subject, 'has types that are no list', 'Write { types: [Book] }.');
  if (sync !== true) throw invalid(subject, 'cannot let concurrent misses each make a call', 'Remove `sync`.');
  if (typeof allEntries !== 'boolean' || typeof beforeInvocation !== 'boolean')
    throw invalid(subject, 'has an allEntries or a beforeInvocation that is no boolean', 'Write true or false.');
  return options;
}

function operationOf(use: Annotation, config: CacheConfigOptions): Operation {
  const kind = use.decorator.decoratorName as Operation['kind'];
  const methodName = use.member as string;
  const subject = { label: `@${kind} on ${use.declaringClass.name}.${methodName}()`, place: use.place };
  const given = [...(use.attributes as Given)];
  const names = typeof given[0] === 'string' || Array.isArray(given[0]) ? given.shift() : undefined;
  const options = checked(given.length > 1 ? undefined : (given[0] ?? {}), kind, subject);
  const { allEntries = false, beforeInvocation = false } = options;

  const lists = [names, options.cacheNames, options.value].filter((list) => list !== undefined);
  if (lists.length > 1)
    throw invalid(subject, 'names its caches twice', 'Give the names once, as a list if there are several.');
  const cacheNames = [...new Set([lists[0] ?? config.cacheNames ?? []].flat())];
  if (cacheNames.length === 0)
    throw invalid(subject, 'names no cache', `Write @${kind}('books'), or put @CacheConfig on the class.`);
  if (!cacheNames.every(isCacheName))
    throw invalid(subject, `has ${JSON.stringify(cacheNames)} for the names of caches`, NAME_RULE);

  const refuseBoth = (a: keyof Options, b: keyof Options): void => {
    if (options[a] && options[b]) throw invalid(subject, `has both ${a} and ${b}`, 'Remove one of the two.');
  };
  for (const other of ['key', 'allEntries', 'beforeInvocation'] as const) refuseBoth('keyFromResult', other);
  refuseBoth('key', 'allEntries');
  refuseBoth('unless', 'beforeInvocation');

  const compile = (
    option: 'key' | 'keyFromResult' | 'condition' | 'unless',
    hasResult: boolean,
  ): Evaluate | undefined => {
    const source: unknown = options[option];
    const refuse = (flaw: string): Error =>
      invalid(
        subject,
        `has the ${option} ${typeof source === 'string' ? JSON.stringify(source) : 'option'}, which ${flaw}`,
        'Give it a synchronous function of the arguments, such as (book) => book.id. Those of unless and keyFromResult take the result first.',
      );
    if (source === undefined) return undefined;
    if (typeof source === 'string') {
      const parameters = getParameters(use.declaringClass, methodName).map(({ name }) => name);
      return compileExpression(source, { methodName, parameters, hasResult, refuse });
    }
    if (typeof source !== 'function' || source.constructor.name === 'AsyncFunction')
      throw refuse('is no synchronous function');
    const call = source as (...args: unknown[]) => unknown;
    const takesResult = option === 'unless' || option === 'keyFromResult';
    return (args, result) => {
      const answer = takesResult ? call(result, ...args) : call(...args);
      if (typeof answer === 'object' && isThenable(answer)) throw refuse('gave a promise');
      return answer;
    };
  };
  return {
    ...subject,
    kind,
    cacheNames,
    types: [...(config.types ?? []), ...(options.types ?? [])],
    key: compile('keyFromResult', true) ?? compile('key', kind !== 'Cacheable' && !beforeInvocation),
    condition: compile('condition', false),
    unless: compile('unless', true),
    allEntries,
    beforeInvocation,
  };
}
