// Must be loaded before any decorated class: compiled code drops its type metadata when this is missing.
import 'reflect-metadata';
import type { AbstractClass, Member } from './class';

type Kind = 'design:type' | 'design:paramtypes' | 'design:returntype';

/** What `emitDecoratorMetadata` recorded on this very class, or on one of its members. */
export function emitted(
  kind: 'design:paramtypes',
  type: AbstractClass,
  member?: Member,
  isStatic?: boolean,
): unknown[] | undefined;
export function emitted(kind: Kind, type: AbstractClass, member: Member, isStatic?: boolean): unknown;
export function emitted(kind: Kind, type: AbstractClass, member?: Member, isStatic = false): unknown {
  if (member === undefined) return Reflect.getOwnMetadata(kind, type);
  return Reflect.getOwnMetadata(kind, isStatic ? type : (type.prototype as object), member);
}

export function hasEmittedType(type: AbstractClass, field: Member): boolean {
  return Reflect.hasOwnMetadata('design:type', type.prototype as object, field);
}

const UNINFORMATIVE = new Set<unknown>([
  Object,
  Function,
  Array,
  Map,
  Set,
  Promise,
  String,
  Number,
  Boolean,
  Symbol,
  BigInt,
]);

/** Whether an emitted type can pick a bean. An interface, a union or a collection leaves only a built-in behind. */
export function identifiesBean(type: unknown): type is AbstractClass {
  return typeof type === 'function' && !UNINFORMATIVE.has(type);
}
