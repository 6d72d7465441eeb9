import type { Installation } from '@vernal/boot/internal';

/** What a manifest would list under a key. */
export type Listing = readonly [key: string, listed: object];

/** An installation whose only manifest is the one that a test spells out. */
export function listedInstallation(listings: readonly Listing[], hiddenModules: readonly string[]): Installation {
  const exported = new Map<Installation['entries'][number], object>();
  for (const [key, listed] of listings) {
    const exportName = typeof listed === 'function' ? listed.name : key;
    const place = { file: 'ApplicationContextRunner' };
    exported.set({ key, specifier: '', exportName, packageName: 'the test', packageFolder: '', place }, listed);
  }
  return {
    application: {},
    warnings: [],
    entries: [...exported.keys()],
    load: (entry) => ({ [entry.exportName]: exported.get(entry) }),
    hasModule: (specifier) => (hiddenModules.includes(specifier) ? false : undefined),
  };
}
