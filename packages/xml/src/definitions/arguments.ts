import type { AbstractClass } from '@vernal/core';
import { emitted, hasMethod, lineageOf, SourceText } from '@vernal/core/internal';
import { invalid } from '../document/element-errors';
import type { Inherited } from './inheritance';
import { valueOver, type Setting } from './settings';

interface Parameter {
  readonly name: string | undefined;
  readonly type: unknown;
}

/** The parameters of a constructor or a static factory method, as far as they can be known. */
export function parametersOf(beanClass: AbstractClass | undefined, factoryMethod: string | undefined): Parameter[] {
  for (const owner of beanClass ? lineageOf(beanClass).reverse() : []) {
    if (factoryMethod !== undefined && !hasMethod(owner, factoryMethod)) break;
    const callee = factoryMethod === undefined ? SourceText.of(owner) : SourceText.ofMethod(owner, factoryMethod, true);
    const types = emitted('design:paramtypes', owner, factoryMethod, true);
    const declared = callee?.parameters;
    if (declared) return declared.map(({ name }, index) => ({ name, type: types?.[index] }));
  }
  return [];
}

/** Arguments with an index or a name take their places. The others fill what is free: by type if they can, else in order. */
export function argumentsOf(
  settings: readonly Setting[],
  parameters: readonly Parameter[],
  inherited: Inherited,
): Record<string, unknown> {
  const args = new Map<string, unknown>();
  const isFree = (index: number): boolean => !args.has(String(index)) && !Object.hasOwn(inherited.args, index);
  const place = (setting: Setting, at: number | string): void => {
    const key = String(at);
    if (args.has(key))
      throw invalid(setting.element, `The argument ${setting.name ?? key} is given twice.`, 'Remove one.');
    args.set(key, valueOver(setting, inherited, 'args', key));
  };

  const unplaced: Setting[] = [];
  for (const setting of settings) {
    const named = parameters.findIndex(({ name }) => name !== undefined && name === setting.name);
    // A name that is not known here is left to the factory, which also knows the methods of factory beans.
    const at = setting.index ?? (named >= 0 ? named : setting.name);
    if (at === undefined) unplaced.push(setting);
    else place(setting, at);
  }
  const untyped = unplaced.filter((setting) => {
    const index = parameters.findIndex(({ type }, at) => type !== undefined && type === setting.type && isFree(at));
    if (index >= 0) place(setting, index);
    return index < 0;
  });
  let next = 0;
  for (const setting of untyped) {
    while (!isFree(next)) next++;
    place(setting, next);
  }
  return Object.fromEntries(args);
}
