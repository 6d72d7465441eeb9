import { AnnotationMetadata, VernalError, type AbstractClass } from '@vernal/context';
import { isClass } from '@vernal/core/internal';
import { AutoConfiguration, AutoConfigureAfter, AutoConfigureBefore, AutoConfigureOrder } from './auto-configuration';
import type { AutoConfigurationRef } from './auto-configuration';

type Ref = AbstractClass | string;

export interface Node {
  readonly type: AbstractClass;
  readonly order: number;
  readonly before: readonly Ref[];
  readonly after: readonly Ref[];
}

export function resolveRef(ref: AutoConfigurationRef): Ref {
  return typeof ref === 'function' && !isClass(ref) ? ref() : ref;
}

/** A name may be qualified, as Java's are, or by its package: `@acme/starter#Name`. */
export function simpleName(name: string): string {
  return name.split(/[.#]/).at(-1)!;
}

/**
 * By name, then by `order`, and then moved as `before` and `after` demand. Those that are `leftOut` only pass an
 * order on: what comes after one of them also comes after all that it would have followed.
 */
export function sortAutoConfigurations(
  classes: readonly AbstractClass[],
  leftOut: readonly AbstractClass[] = [],
): AbstractClass[] {
  const present = classes
    .map(nodeOf)
    .sort((a, b) => a.order - b.order || Number(a.type.name > b.type.name) - Number(a.type.name < b.type.name));
  const nodes = [...present, ...leftOut.map(nodeOf)];
  const names = (refs: readonly Ref[], { type }: Node): boolean =>
    refs.some((ref) => ref === type || (typeof ref === 'string' && simpleName(ref) === type.name));
  const earlier = new Map(
    nodes.map((node) => [node, nodes.filter((other) => names(node.after, other) || names(other.before, node))]),
  );
  const ancestry = (node: Node, through: (other: Node) => boolean): Set<Node> => {
    const found = new Set(earlier.get(node));
    for (const other of found) if (through(other)) for (const next of earlier.get(other)!) found.add(next);
    return found;
  };
  const predecessorsOf = (node: Node): Node[] => {
    const reached = ancestry(node, (other) => !present.includes(other));
    // A cycle that only an absent one closes is no reason to stop.
    const counts = (other: Node): boolean =>
      earlier.get(node)!.includes(other) || !ancestry(other, () => true).has(node);
    return present.filter((other) => reached.has(other) && counts(other));
  };

  const sorted = new Set<AbstractClass>();
  const place = (node: Node, waiting: readonly Node[]): void => {
    if (sorted.has(node.type)) return;
    if (waiting.includes(node)) throw cycle([...waiting.slice(waiting.indexOf(node)), node].map(({ type }) => type));
    for (const other of predecessorsOf(node)) place(other, [...waiting, node]);
    sorted.add(node.type);
  };
  for (const node of present) place(node, []);
  return [...sorted];
}

/** Where an auto-configuration wants to stand. */
export function nodeOf(type: AbstractClass): Node {
  const metadata = new AnnotationMetadata(type);
  const options = metadata.getAnnotation(AutoConfiguration);
  const { before = [], beforeName = [], after = [], afterName = [], order } = options ?? {};
  return {
    type,
    order: metadata.getAnnotation(AutoConfigureOrder) ?? order ?? 0,
    before: [before, beforeName, ...metadata.getAnnotations(AutoConfigureBefore)].flat().map(resolveRef),
    after: [after, afterName, ...metadata.getAnnotations(AutoConfigureAfter)].flat().map(resolveRef),
  };
}

function cycle(ring: readonly AbstractClass[]): VernalError {
  return new VernalError({
    code: 'AUTO_CONFIGURATION_CYCLE',
    description: `Auto-configurations each want to come after the next: ${ring.map(({ name }) => name).join(' -> ')}.`,
    place: new AnnotationMetadata(ring[0]!).place,
    action: 'Remove one `before` or `after`.',
  });
}
