// What the matrix runs. docs/compilers.md lists the same, and a test holds it to that.
import type { NodeVersion } from '../tools';

export type Compiler = 'tsc 6' | 'tsc 7' | 'swc' | 'tsx' | 'esbuild';
export type Decorators = 'experimental, with metadata' | 'experimental' | 'standard';

export interface Combination {
  readonly compiler: Compiler;
  readonly decorators: Decorators;
  readonly modules: 'CommonJS' | 'ESM';
  /** `useDefineForClassFields` */
  readonly fields: 'on' | 'off';
  readonly node: NodeVersion;
}

const METADATA = 'experimental, with metadata';

export const COMBINATIONS: Combination[] = [
  { compiler: 'tsc 6', decorators: METADATA, modules: 'CommonJS', fields: 'off', node: 20 },
  { compiler: 'tsc 6', decorators: METADATA, modules: 'ESM', fields: 'on', node: 22 },
  { compiler: 'tsc 6', decorators: 'standard', modules: 'CommonJS', fields: 'on', node: 20 },
  { compiler: 'tsc 7', decorators: METADATA, modules: 'CommonJS', fields: 'on', node: 24 },
  { compiler: 'tsc 7', decorators: 'experimental', modules: 'ESM', fields: 'off', node: 20 },
  { compiler: 'tsc 7', decorators: 'standard', modules: 'ESM', fields: 'on', node: 22 },
  { compiler: 'swc', decorators: METADATA, modules: 'CommonJS', fields: 'on', node: 22 },
  { compiler: 'swc', decorators: METADATA, modules: 'ESM', fields: 'off', node: 20 },
  { compiler: 'swc', decorators: 'standard', modules: 'ESM', fields: 'on', node: 24 },
  { compiler: 'tsx', decorators: 'experimental', modules: 'CommonJS', fields: 'off', node: 20 },
  { compiler: 'tsx', decorators: 'experimental', modules: 'ESM', fields: 'on', node: 24 },
  { compiler: 'tsx', decorators: 'standard', modules: 'ESM', fields: 'on', node: 22 },
  { compiler: 'esbuild', decorators: 'experimental', modules: 'ESM', fields: 'on', node: 20 },
  { compiler: 'esbuild', decorators: 'experimental', modules: 'CommonJS', fields: 'off', node: 22 },
  { compiler: 'esbuild', decorators: 'standard', modules: 'CommonJS', fields: 'on', node: 24 },
];

export const WITHOUT_COMPILER: Pick<Combination, 'modules' | 'node'>[] = [
  { modules: 'CommonJS', node: 20 },
  { modules: 'ESM', node: 24 },
];

const TSCONFIG = {
  [METADATA]: { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true },
  experimental: { target: 'es2022', experimentalDecorators: true },
  standard: { target: 'es2022' },
};

const SWC = { target: 'es2022', 'parser.decorators': true };
const SWCRC = {
  [METADATA]: { ...SWC, 'transform.legacyDecorator': true, 'transform.decoratorMetadata': true },
  experimental: { ...SWC, 'transform.legacyDecorator': true },
  standard: { ...SWC, 'transform.decoratorVersion': '2023-11' },
};

/** What a user must set: under `jsc` in .swcrc for swc, and otherwise under `compilerOptions` in tsconfig.json. */
export function settingsOf({
  compiler,
  decorators,
}: Pick<Combination, 'compiler' | 'decorators'>): Record<string, unknown> {
  return (compiler === 'swc' ? SWCRC : TSCONFIG)[decorators];
}
