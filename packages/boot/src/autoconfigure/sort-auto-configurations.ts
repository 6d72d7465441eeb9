import { AnnotationMetadata, VernalError, type AbstractClass } from '@vernal/context';
import { isClass } from '@vernal/core/internal';
import { AutoConfiguration, type AutoConfigurationRef } from './auto-configuration';

export function resolveRef(ref: AutoConfigurationRef): AbstractClass | string {
  return typeof ref === 'function' && !isClass(ref) ? ref() : ref;
}

/** By name, then by `order`, and then moved as `before` and `after` demand. One that is not among them is passed over. */
export function sortAutoConfigurations(classes: readonly AbstractClass[]): AbstractClass[] {
  const nodes = classes
    .map((type) => ({ type, options: new AnnotationMetadata(type).getAnnotation(AutoConfiguration) ?? {} }))
    .sort(
      (a, b) =>
        (a.options.order ?? 0) - (b.options.order ?? 0) ||
        Number(a.type.name > b.type.name) - Number(a.type.name < b.type.name),
    );
  type Node = (typeof nodes)[number];
  const names = (refs: Node['options']['before'], { type }: Node): boolean =>
    [refs ?? []]
      .flat()
      .map(resolveRef)
      .some((ref) => ref === type || ref === type.name);

  const sorted = new Set<AbstractClass>();
  const place = (node: Node, waiting: readonly Node[]): void => {
    if (sorted.has(node.type)) return;
    if (waiting.includes(node)) throw cycle([...waiting.slice(waiting.indexOf(node)), node].map(({ type }) => type));
    for (const other of nodes) {
      if (names(node.options.after, other) || names(other.options.before, node)) place(other, [...waiting, node]);
    }
    sorted.add(node.type);
  };
  for (const node of nodes) place(node, []);
  return [...sorted];
}

function cycle(ring: readonly AbstractClass[]): VernalError {
  return new VernalError({
    code: 'AUTO_CONFIGURATION_CYCLE',
    description: `Auto-configurations each want to come after the next: ${ring.map(({ name }) => name).join(' -> ')}.`,
    place: new AnnotationMetadata(ring[0]!).place,
    action: 'Remove one `before` or `after`.',
  });
}
