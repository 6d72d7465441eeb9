import type { Token } from '@vernal/context';
import { isInstanceOf, type BeanEntry, type Container } from '@vernal/core/internal';

type Beans = Pick<Container, 'registry' | 'wiring' | 'singletons'>;

/**
 * Has a finished bean injected wherever some defaults would be. It does not when that is too late, or when the wiring
 * would break.
 */
export function replaceDefaults(parts: Beans, own: BeanEntry, type: Token, defaults: readonly BeanEntry[]): boolean {
  const { registry, wiring, singletons } = parts;
  const { source } = own;
  if (defaults.length === 0 || defaults.some(({ wasMade }) => wasMade)) return false;
  const before = [own, ...defaults].map((entry) => ({ entry, ...entry.source }));
  const shared = defaults
    .flatMap(({ tokens }) => tokens)
    .filter((token) => isInstanceOf(singletons.instanceOf(own), token));
  source.implements = [...(source.implements ?? []), type, ...shared];
  for (const entry of defaults) entry.source.autowireCandidate = false;
  for (const { entry } of before) registry.touch(entry);
  if (wiring.check().errors.length === 0) return true;

  for (const { entry, implements: tokens, autowireCandidate } of before) {
    Object.assign(entry.source, { implements: tokens, autowireCandidate });
    registry.touch(entry);
  }
  return false;
}

/** The only primary, the only one that is no fallback, or the only one. The order of their methods must not decide. */
export function clearChoice<Bean extends Pick<BeanEntry, 'definition'>>(rivals: readonly Bean[]): Bean | undefined {
  const primaries = rivals.filter(({ definition }) => definition.primary);
  const regular = rivals.filter(({ definition }) => !definition.fallback);
  const best = [primaries, regular, rivals].find((group) => group.length > 0);
  return best?.length === 1 ? best[0] : undefined;
}

/** Removes the defaults that have been replaced, but for those that some bean names. */
export function retire({ registry, wiring }: Beans, defaults: readonly BeanEntry[], beans: readonly BeanEntry[]): void {
  const edges = defaults.length > 0 ? edgesOf(wiring, beans) : [];
  for (const entry of new Set(defaults)) {
    if (!entry.wasMade && !edges.some(({ target, need }) => target === entry && need.kind !== 'lookup'))
      registry.remove(entry);
  }
}

/** Such a bean has a purpose of its own, as a second database has, and must replace nothing. */
export function askedForByName({ wiring }: Beans, beans: readonly BeanEntry[]): Set<BeanEntry> {
  const injections = edgesOf(wiring, beans).filter(({ need }) => need.kind === 'parameter' || need.kind === 'member');
  const named = injections.filter(({ target, need }) => !target.type || need.point?.qualifier !== undefined);
  return new Set(named.map(({ target }) => target));
}

function edgesOf(wiring: Beans['wiring'], beans: readonly BeanEntry[]): ReturnType<typeof wiring.edgesOf> {
  return beans
    .filter(({ kind, definition }) => kind === 'defined' && !definition.abstract)
    .flatMap((entry) => wiring.edgesOf(entry));
}
