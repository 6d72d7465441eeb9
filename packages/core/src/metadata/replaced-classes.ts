// Another library's class decorator may return a new class. That is the one which the program goes on to use, so ours
// must count for it, whether they stand above that decorator or below.
import { isClass, isReplacement, lineageOf, noteOriginal, type AbstractClass } from './class';
import { DecoratedFile } from './decorated-file';
import './emitted-types';
import { moveClassAnnotations, moveMemberAnnotations, ownAnnotations } from './annotation-store';

let isWatching = false;

// What tsc and swc emit for experimental decorators goes through this function of reflect-metadata.
const decorateAny = Reflect.decorate as (...args: unknown[]) => unknown;
Reflect.decorate = function decorate(decorators: unknown, target: unknown, key?: unknown, descriptor?: unknown) {
  if (key !== undefined || !isClass(target) || !Array.isArray(decorators))
    return decorateAny(decorators, target, key, descriptor);
  const wasWatching = isWatching;
  let stages: AbstractClass[] | undefined;
  let current = target;
  isWatching = true;
  try {
    for (let i = decorators.length - 1; i >= 0; i--) {
      const result = (decorators[i] as (type: AbstractClass) => unknown)(current) ?? current;
      if (typeof result !== 'function') throw new TypeError('A class decorator must return a class, or nothing.');
      if (result !== current) (stages ??= [target]).push((current = result as AbstractClass));
    }
  } finally {
    isWatching = wasWatching;
  }
  if (stages) noteReplacements(stages, target.name);
  return current;
} as typeof Reflect.decorate;

/** Sees to it that a class which has just been decorated is followed to whatever replaces it. */
export function followClass(type: AbstractClass, context: unknown, file: string | undefined): void {
  if (isWatching) return;
  if (!context) return void (file && (DecoratedFile.at(file).mayHideReplacements = true));
  const standard = context as ClassDecoratorContext;
  standard.addInitializer(function (this: AbstractClass) {
    if (this !== type) noteReplacements([type, this], standard.name);
    else if (this.name !== standard.name || classOfInstances(this) !== this) {
      // Decorators below ours have replaced it, so we never saw the class that was written.
      const written = lineageOf(classOfInstances(this)).findLast(({ name }) => name === standard.name);
      if (written && written !== this) noteReplacements([written, this], standard.name);
    }
  });
}

/** `stages` are the class as it was written, and then each that a decorator returned. */
export function noteReplacements(stages: readonly AbstractClass[], name: string | undefined): void {
  const last = stages.at(-1)!;
  if (!stages.every(isClass) || !stages.some((stage) => ownAnnotations(stage).length > 0)) return;
  for (let i = 1; i < stages.length; i++) {
    const [original, replacement] = [stages[i - 1]!, stages[i]!];
    // A decorator that returns an unrelated class has thrown the decorated one away.
    if (!standsFor(replacement, original)) return;
    if (!isReplacement(replacement) && !lineageOf(original).includes(replacement)) noteOriginal(replacement, original);
  }
  for (const stage of stages.slice(0, -1).reverse()) moveClassAnnotations(stage, last);
  if (classOfInstances(last) !== last) moveMemberAnnotations(last, classOfInstances(last));
  if (name && last.name !== name) rename(last, name);
}

function classOfInstances(type: AbstractClass): AbstractClass {
  return ((type.prototype as object | undefined)?.constructor ?? type) as AbstractClass;
}

function standsFor(replacement: AbstractClass, original: AbstractClass): boolean {
  return replacement.prototype === original.prototype || replacement.prototype instanceof original;
}

/** Beans, pointcuts and reports go by the name that was written. */
function rename(type: AbstractClass, name: string): void {
  Reflect.defineProperty(type, 'name', { value: name, configurable: true });
}
