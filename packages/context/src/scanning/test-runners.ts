// A test runner is known by what it puts into this very process. Its environment variables would reach children too.
type Importer = (file: string) => Promise<Readonly<Record<string, unknown>>>;

interface VitestGlobals {
  readonly __vitest_mocker__?: {
    readonly moduleRunner?: { readonly import: Importer };
    /** Before Vitest 4. */
    readonly executor?: { readonly executeFile: Importer };
  };
}

/** Jest hands it to every module that it runs. */
declare const jest: unknown;

export function isInJest(): boolean {
  return typeof jest !== 'undefined';
}

/** Vitest compiles and caches a test's imports by itself, so Node's `import()` would give other classes, or none. */
export function vitestImporter(): Importer | undefined {
  const { moduleRunner, executor } = (globalThis as VitestGlobals).__vitest_mocker__ ?? {};
  const importer = moduleRunner?.import.bind(moduleRunner) ?? executor?.executeFile.bind(executor);
  return importer && ((file) => importer(file.replaceAll('\\', '/')));
}

/** Whether Jest, Vitest or node:test is running this code. */
export function isInTestRunner(): boolean {
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  const isInVitest = '__vitest_worker__' in globalThis || vitestImporter() !== undefined;
  return isInJest() || isInVitest || moduleLoadList.includes('NativeModule test');
}
