import { getAnnotations, type AbstractClass } from '@vernal/context';
import { NameElement } from '@vernal/context/internal';
import { classOf, emitted, lineageOf } from '@vernal/core/internal';
import { Property, type PropertyOptions } from './property-decorator';

/** A member of an object that properties can be bound to. */
export interface Field {
  readonly member: string;
  readonly options: PropertyOptions;
  readonly emittedType: unknown;
  /** A getter may do work or throw, so it is only called when there is something to bind. An argument is always set. */
  readonly kind: 'plain' | 'accessor' | 'argument';
  get(): unknown;
  set(value: unknown): void;
}

/** An object's own fields, its class's setters, and the members that have `@Property`. Functions are left out. */
export function fieldsOf(target: object): Field[] {
  const type = classOf(target);
  const fields = new Map<string, Field>();
  for (const member of Object.keys(target)) {
    const descriptor = Object.getOwnPropertyDescriptor(target, member)!;
    const kind = 'value' in descriptor ? 'plain' : 'accessor';
    if (typeof descriptor.value !== 'function') fields.set(member, fieldOf(target, member, kind));
  }
  if (!type) return [...fields.values()];

  for (const member of settersOf(type)) fields.set(member, fieldOf(target, member, 'accessor'));
  for (const use of getAnnotations(type, Property)) {
    const { member, attributes: options, declaringClass, access } = use;
    if (typeof member !== 'string' || use.isStatic || use.target === 'parameter') continue;
    const field = fields.get(member) ?? fieldOf(target, member, 'plain');
    const hidden = member.startsWith('#') && {
      get: () => access?.get?.(target),
      set: (value: unknown) => access?.set?.(target, value),
    };
    fields.set(member, { ...field, ...hidden, options, emittedType: emitted('design:type', declaringClass, member) });
  }
  return [...fields.values()];
}

/** The name of a field's property, below that of its object. */
export function keyOf({ member, options }: Pick<Field, 'member' | 'options'>): string {
  return options.name ?? new NameElement(member.replace(/^#/, '')).dashed;
}

function fieldOf(target: object, member: string, kind: Field['kind']): Field {
  const members = target as Record<string, unknown>;
  const set = (value: unknown): void => void (members[member] = value);
  return { member, options: {}, emittedType: undefined, kind, get: () => members[member], set };
}

function settersOf(type: AbstractClass): string[] {
  return lineageOf(type).flatMap((declaring) =>
    Object.entries(Object.getOwnPropertyDescriptors(declaring.prototype as object))
      .filter(([, descriptor]) => descriptor.set !== undefined)
      .map(([member]) => member),
  );
}
