import path from 'node:path';
import { FoundProperty } from './found-property';
import type { PropertyProvider } from './property-provider';

const os = (): typeof import('node:os') => require('node:os') as typeof import('node:os');
const locale = (): Intl.Locale => new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale);

const SYSTEM_NAMES: Partial<Record<string, string>> = { darwin: 'Mac OS X', win32: 'Windows' };
const ARCHITECTURES: Partial<Record<string, string>> = { x64: 'amd64', arm64: 'aarch64', ia32: 'x86' };

const VALUES = new Map<string, () => string | undefined>([
  ['user.home', () => os().homedir()],
  ['user.dir', () => process.cwd()],
  ['java.io.tmpdir', () => os().tmpdir()],
  ['file.separator', () => path.sep],
  ['path.separator', () => path.delimiter],
  ['line.separator', () => os().EOL],
  ['os.name', () => SYSTEM_NAMES[process.platform] ?? os().type()],
  ['os.arch', () => ARCHITECTURES[process.arch] ?? process.arch],
  ['os.version', () => os().release()],
]);

/** An application may mean something of its own by these, so its default for one of them wins. */
const LAST_RESORTS = new Map<string, () => string | undefined>([
  ['user.name', () => os().userInfo().username],
  ['user.language', () => locale().language],
  ['user.country', () => locale().region],
  ['user.timezone', () => new Intl.DateTimeFormat().resolvedOptions().timeZone],
  ['file.encoding', () => 'UTF-8'],
  ['PID', () => String(process.pid)],
]);

/** It is in no list of sources, so the binder never puts the account's name into a field called `user.name`. */
const source: PropertyProvider = {
  name: 'systemProperties',
  getPropertyNames: () => [],
  getProperty(name) {
    try {
      return (VALUES.get(name) ?? LAST_RESORTS.get(name))?.();
    } catch {
      // A container's user may have no account, and so neither a name nor a home.
      return undefined;
    }
  },
};

/** What the JVM would give for `user.home` and its kin, which files from Spring applications rely on. */
export function systemProperty(key: string, { isLastResort = false } = {}): FoundProperty | undefined {
  return (isLastResort ? LAST_RESORTS : VALUES).has(key) ? FoundProperty.in(source, key) : undefined;
}
