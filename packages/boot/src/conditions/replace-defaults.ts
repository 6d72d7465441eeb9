import type { Token } from '@vernal/context';
import { checkWiring, declaredBy, isInstanceOf, type BeanEntry } from '@vernal/core/internal';

/** A bean, and all that must be made before it. */
export function reachOf(start: BeanEntry): Set<BeanEntry> {
  const reach = new Set([start]);
  for (const entry of reach) {
    for (const { target, isDeferred } of entry.isReady ? [] : declaredBy(entry).edges)
      if (!isDeferred) reach.add(target);
  }
  return reach;
}

/**
 * Has a finished bean injected wherever some defaults would be. It does not when that is too late, or when the wiring
 * would break.
 */
export function replaceDefaults(own: BeanEntry, type: Token, defaults: readonly BeanEntry[]): boolean {
  const { home, source } = own;
  if (defaults.length === 0 || defaults.some(({ wasMade }) => wasMade)) return false;
  const before = [own, ...defaults].map((entry) => ({ entry, ...entry.source }));
  const shared = defaults.flatMap(({ tokens }) => tokens).filter((token) => isInstanceOf(own.instance, token));
  source.implements = [...(source.implements ?? []), type, ...shared];
  for (const entry of defaults) entry.source.autowireCandidate = false;
  for (const { entry } of before) home.registry.touch(entry);
  if (checkWiring(home).errors.length === 0) return true;

  for (const { entry, implements: tokens, autowireCandidate } of before) {
    Object.assign(entry.source, { implements: tokens, autowireCandidate });
    home.registry.touch(entry);
  }
  return false;
}

/** Removes the defaults that have been replaced, but for those that some bean names. */
export function retire(defaults: readonly BeanEntry[], beans: readonly BeanEntry[]): void {
  const edges = defaults.length > 0 ? edgesOf(beans) : [];
  for (const entry of new Set(defaults)) {
    if (!entry.wasMade && !edges.some(({ target, need }) => target === entry && need.kind !== 'lookup'))
      entry.home.registry.remove(entry);
  }
}

/** Such a bean has a purpose of its own, as a second database has, and must replace nothing. */
export function askedForByName(beans: readonly BeanEntry[]): Set<BeanEntry> {
  const injections = edgesOf(beans).filter(({ need }) => need.kind === 'parameter' || need.kind === 'member');
  const named = injections.filter(
    ({ target, need }) => target.type === undefined || need.point?.qualifier !== undefined,
  );
  return new Set(named.map(({ target }) => target));
}

function edgesOf(beans: readonly BeanEntry[]): ReturnType<typeof declaredBy>['edges'] {
  return beans
    .filter(({ kind, definition }) => kind === 'defined' && !definition.abstract)
    .flatMap((entry) => declaredBy(entry).edges);
}
