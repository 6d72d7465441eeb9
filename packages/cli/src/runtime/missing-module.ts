const PACKAGE = /^(?:@[^/]+\/)?[^./\\:#][^/\\:]*(?=\/|$)/;

/** Adds the way out to Node's error for a module that the bundle lacks. Libraries go by its code and first line. */
export function withAdvice(error: unknown, specifier: string, importer: string): unknown {
  if (!(error instanceof Error) || !/MODULE_NOT_FOUND$/.test(String((error as NodeJS.ErrnoException).code)))
    return error;
  const [, ...homes] = importer.split('node_modules/');
  const name = PACKAGE.exec(specifier)?.[0] ?? PACKAGE.exec(homes.at(-1) ?? '')?.[0];
  if (!name) return error;
  const before = error.message;
  const advice = `The bundle does not have it. If ${name} is installed, use: vernal build --external ${name}`;
  error.message = before.replace(/$/m, () => `\n${advice}`);
  error.stack = error.stack?.replace(before, () => error.message);
  return error;
}
