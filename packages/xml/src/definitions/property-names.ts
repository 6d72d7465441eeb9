import { nearMatches, type AbstractClass } from '@vernal/core';
import { lineageOf, ownAnnotations, SourceText } from '@vernal/core/internal';
import { invalid } from '../document/element-errors';
import type { Setting } from './settings';

const ASSIGNED_OR_DECLARED = /(?:\bthis\.|[{};\n]\s*)([A-Za-z_$][\w$]*)\s*(?==[^=]|;)/g;

/**
 * A field without a value may leave no trace in a compiled class, so an unknown name is not yet a wrong one.
 * It is wrong when the class never mentions it, and has a member that is spelt nearly the same.
 */
export function refuseMisspeltProperty({ name: path = '', element }: Setting, type: AbstractClass): void {
  const [name = ''] = path.split(/[.[]/);
  const owners = lineageOf(type);
  const code = owners.map((owner) => SourceText.of(owner).bare).join('\n');
  const members = [
    ...[...code.matchAll(ASSIGNED_OR_DECLARED)].map((match) => match[1]!),
    ...owners.flatMap((owner) => Object.getOwnPropertyNames(owner.prototype).flatMap((key) => settable(owner, key))),
    ...owners.flatMap(ownAnnotations).flatMap(({ member }) => (typeof member === 'string' ? [member] : [])),
  ];
  // Short and numbered names are all near each other.
  if (name.length < 4 || /\d$/.test(name) || members.includes(name) || code.split(/[^\w$]+/).includes(name)) return;
  const [near] = nearMatches(name, members);
  if (near) throw invalid(element, `${type.name} has no property "${name}".`, `Did you mean "${near}"?`);
}

function settable(owner: AbstractClass, key: string): string[] {
  if (/^set[A-Z]/.test(key)) return [key[3]!.toLowerCase() + key.slice(4), key.slice(3)];
  return Object.getOwnPropertyDescriptor(owner.prototype, key)?.set ? [key] : [];
}
