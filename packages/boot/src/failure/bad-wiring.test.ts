import path from 'node:path';
import { application, MAIN, run } from '#testing/application';

const BOOT = `import { Autowired, PostConstruct, Profile, Service, token, type Ref } from '@vernal/boot';\n`;
const args = ['--spring.main.banner-mode=off', '--logging.level.root=warn'];

const checkout = (imports: string, parameter = 'payments: Payments') =>
  `${BOOT}${imports}\n@Service() export class Checkout { constructor(readonly ${parameter}) {} }`;
const IMPORTED = `import { Payments } from './payments.js';`;
const PAYMENTS = `${BOOT}@Service() export class Payments {}`;
const cycle = {
  'src/checkout.ts': checkout(IMPORTED),
  'src/payments.ts': `${BOOT}import { Checkout } from './checkout.js';
        @Service() export class Payments { @Autowired() checkout!: Checkout; }`,
};

const causes: Record<string, { files: Record<string, string>; compilerOptions?: object; asProgram?: true }> = {
  'no such bean': {
    files: {
      'src/checkout.ts': checkout(`const PAYMENTS = token('payments');`, 'payments: object').replace(
        'readonly',
        '@Autowired(PAYMENTS) readonly',
      ),
      'src/shop.ts': `${BOOT}import { Checkout } from './checkout.js';
        @Service() class Shop { constructor(readonly checkout: Checkout) {} }`,
    },
  },
  'a class that was never decorated': {
    files: { 'src/checkout.ts': checkout(IMPORTED), 'src/payments.ts': 'export class Payments {}' },
  },
  'a class that a profile left out': {
    files: {
      'src/checkout.ts': checkout(IMPORTED),
      'src/payments.ts': PAYMENTS.replace('@Service', `@Profile('live') @Service`),
    },
  },
  'a class outside the scan': {
    files: {
      'src/checkout.ts': checkout(`import { Payments } from '../lib/dist/payments.js';`),
      'lib/src/payments.ts': PAYMENTS,
    },
  },
  'an interface': { files: { 'src/checkout.ts': checkout('interface Payments {}') } },
  'import type': {
    files: { 'src/checkout.ts': checkout(IMPORTED.replace('import', 'import type')), 'src/payments.ts': PAYMENTS },
    asProgram: true,
  },
  'no metadata': {
    files: { 'src/checkout.ts': checkout(IMPORTED), 'src/payments.ts': PAYMENTS },
    compilerOptions: { emitDecoratorMetadata: false },
  },
  'an import cycle': { files: cycle, asProgram: true },
  'an import cycle, compiled file by file': { files: cycle },
  'an import cycle in an inject list': {
    files: {
      'src/checkout.ts': checkout(IMPORTED),
      'src/payments.ts': `${BOOT}import { Checkout } from './checkout.js';
        @Service({ inject: [Checkout] }) export class Payments { constructor(readonly checkout: object) {} }`,
    },
  },
  'a file that throws': {
    files: {
      'src/payments.ts': `import './keys.js';\n${PAYMENTS}`,
      'src/keys.ts': `throw new Error('STRIPE_KEY is not set');`,
    },
  },
  'a file that imports a missing one': { files: { 'src/checkout.ts': checkout(IMPORTED) } },
  'two classes with one name': { files: { 'src/a/payments.ts': PAYMENTS, 'src/b/payments.ts': PAYMENTS } },
  'a promise that never settles': {
    files: {
      'src/pool.ts': `${BOOT}@Service() class Pool { @PostConstruct() connect() { return new Promise(() => {}); } }`,
    },
  },
};

/** Seeing all the files, the compiler emits other metadata for an imported class. */
function compileAsProgram(dir: string, files: string[], type: string) {
  const ts = require('typescript');
  const options = {
    target: 'es2022',
    module: type === 'module' ? 'es2022' : 'commonjs',
    moduleResolution: 'bundler',
    outDir: 'dist',
    rootDir: 'src',
  };
  const flags = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    sourceMap: true,
    noCheck: true,
    noLib: true,
    noResolve: true,
  };
  const converted = ts.convertCompilerOptionsFromJson({ ...options, ...flags, types: [] }, dir).options;
  ts.createProgram(
    files.map((file) => path.join(dir, file)),
    converted,
  ).emit();
}

async function reportOf({ files, compilerOptions, asProgram }: (typeof causes)[string], type) {
  const dir = application({ 'src/main.ts': MAIN, ...files }, { type, compilerOptions });
  if (asProgram) compileAsProgram(dir, Object.keys(files), type);
  const { status, output } = await run(dir, { args });
  expect(status).toBe(1);
  expect(output).not.toMatch(/node:internal|Node\.js v/);
  expect(output.match(/APPLICATION FAILED TO START/g)).toHaveLength(1);
  return output.replace(/^.*FAILED TO START$|^ +\| ?/gm, '').trim();
}

describe.each(['commonjs', 'module'])('in a %s application', (type) => {
  test.each(Object.keys(causes))('%s has its own report', async (cause) => {
    expect(await reportOf(causes[cause]!, type)).toMatchSnapshot();
  });

  test('the advice for an import cycle works', async () => {
    const files = {
      'src/main.ts': MAIN,
      'src/checkout.ts': `${BOOT}${IMPORTED}
        @Service() export class Checkout { @Autowired(() => Payments) payments!: Ref<Payments>; }`,
      'src/payments.ts': `${BOOT}import { Checkout } from './checkout.js';
        @Service() export class Payments {
          @Autowired(() => Checkout) checkout!: Ref<Checkout>;
          afterSingletonsInstantiated() { console.log('> ' + (this.checkout.payments === this)); }
        }`,
    };
    expect(await run(application(files, { type: type as 'module' }))).toMatchObject({ status: 0, said: ['true'] });
  });
});

test('an entry file whose top-level await a scanned file waits for is reported, though a timer keeps the process alive', async () => {
  const files = {
    'src/main.ts': `${MAIN.replace('void ', 'const timer = setInterval(() => {}, 1000);\nawait ')}`,
    'src/payments.ts': `import './main.js';\n${PAYMENTS}`,
  };
  expect(await reportOf({ files }, 'module')).toMatchSnapshot();
});
