import type { BeanFactory } from '@vernal/core';
import { Container, type BeanEntry } from '@vernal/core/internal';

/**
 * Makes advised beans depend on the beans of their advice, so that advice is ready for their `@PostConstruct` and
 * still there for their `@PreDestroy`. A bean that the advice itself needs keeps its place, or there would be a cycle.
 */
export function createAdviceFirst(factory: BeanFactory, needs: ReadonlyMap<BeanEntry, ReadonlySet<string>>): void {
  const { registry, wiring } = Container.of(factory);
  const added = new Map<BeanEntry, BeanEntry[]>();
  const reaches = new Map<BeanEntry, Set<BeanEntry>>();

  function reachOf(start: BeanEntry): Set<BeanEntry> {
    const reach =
      reaches.get(start) ??
      wiring.reachOf(start, (edges, from) => [...edges.map(({ target }) => target), ...(added.get(from) ?? [])]);
    reaches.set(start, reach);
    return reach;
  }

  for (const [entry, names] of needs) {
    const first = [...names].flatMap((name) => registry.peekLocal(name) ?? []);
    added.set(
      entry,
      first.filter((other) => other.isSingleton && !reachOf(other).has(entry)),
    );
    for (const [start, reach] of reaches) if (reach.has(entry)) reaches.delete(start);
  }
  for (const [{ name }, first] of added) {
    if (first.length === 0) continue;
    const { dependsOn = [] } = factory.getMergedBeanDefinition(name);
    factory.getBeanDefinition(name).dependsOn = [...new Set([...dependsOn, ...first.map((other) => other.name)])];
  }
}
