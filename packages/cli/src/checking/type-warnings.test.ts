import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { workspace } from '#testing/application';
import { project, tsconfig } from '../project.fixture';
import { typeWarnings } from './type-warnings';

// Each line that ends in a code must get that warning, and no other line any.
const SHOP = `import * as v from '@vernal/boot';
import { Service as Worker, token, type Ref } from '@vernal/boot';
import * as w from '@vernal/starter-web';
import type { Till } from './till';
interface Mailer { send(): void }
interface Book { title: string }
abstract class Discount {}
class Pool {}
class Plain { title = '' }
declare const IsString: () => PropertyDecorator;
class Checked { @IsString() title = '' }
enum Colour { Red = 'red', Green = 'green' }
const MAILER = token<Mailer>('mailer');
const OPTIONAL = { required: false } as const;
declare const schema: { '~standard': { version: 1; vendor: ''; validate(value: unknown): { value: Book } } };
const Gateway = v.createStereotype('Gateway');

@Worker() class Signup {
  @v.Autowired() other!: Mailer; // DEPENDENCY_TYPE_ERASED
  @v.Autowired(() => Pool) pool!: Ref<Pool>;
  @v.Autowired() plain!: Pool;
  @v.Value('\${ports}') ports: number[] = []; // VALUE_TYPE_ERASED
  @v.Value('\${ports}', [Number]) typed: number[] = [];
  constructor(
    mailer: Mailer, // DEPENDENCY_TYPE_ERASED
    discounts: Discount[], // DEPENDENCY_TYPE_ERASED
    till: Till, // DEPENDENCY_TYPE_ERASED
    maybe: Pool | undefined, // DEPENDENCY_TYPE_ERASED
    name: string, // DEPENDENCY_TYPE_ERASED
    discount: Discount,
    log: v.Logger,
    @v.Autowired(MAILER) named: Mailer,
    @v.Qualifier('bulk') bulk: Mailer,
    // vernal-ignore: XML gives it
    given: Mailer,
    now: () => number = Date.now,
    spare?: Pool, // PARAMETER_NOT_OPTIONAL
    @v.Autowired({ required: false }) extra?: Pool,
  ) {}
}
@Gateway() class Own { constructor(mailer: Mailer) {} } // DEPENDENCY_TYPE_ERASED
@v.Service({ inject: [MAILER] }) class Listed { constructor(mailer: Mailer) {} }
class NoBean { constructor(mailer: Mailer) {} }

abstract class Rebate extends Discount {}
@v.Service() class Sale implements Discount {} // IMPLEMENTS_ERASED
@v.Service() @v.Implements(Rebate) class Coupon implements Discount, Mailer { send() {} }
@v.Service() class Voucher extends Coupon implements Rebate {}
@v.Service() class Bonus extends Rebate implements Discount, Pool {}
@v.Service() class Paths implements w.WebMvcConfigurer {}
class Unregistered implements Discount {}
@v.Component() @w.WebSocketMapping('/chat') class Chat implements w.WebSocketHandler {}
abstract class Offer<T> extends Discount {}
declare function Timed<T>(base: T): T & (abstract new (...args: any[]) => { since: Date });
@v.Service() class Gift extends Offer<string> implements Discount {}
@v.Service() class Flash extends Timed(Rebate) implements Discount {}

class Gate {
  async knows() { return true; }
  pending(): Promise<void> | undefined { return undefined; }
  async open(isLate: boolean) {
    if (!this.knows()) return; // CONDITION_NOT_AWAITED
    if (isLate || (this.knows())) return; // CONDITION_NOT_AWAITED
    if (!(await this.knows()) || !this.pending()) return;
    return isLate && this.knows();
  }
}

@v.Configuration() class Beans {
  @v.Bean() inferred() { return new Pool(); } // BEAN_TYPE_ERASED
  @v.Bean() async awaited(): Promise<Pool> { return new Pool(); } // BEAN_TYPE_ERASED
  @v.Bean('post') mailer(): Mailer { return { send() {} }; } // BEAN_TYPE_ERASED
  @v.Bean() needy(mailer: Mailer): Pool { return new Pool(); } // DEPENDENCY_TYPE_ERASED
  @v.Bean({ type: Pool }) async typed() { return new Pool(); }
  @v.Bean(MAILER) short(): Mailer { return { send() {} }; }
  @v.Bean() word(): string { return ''; }
  @v.Bean() map(): Date { return new Date(); }
}

@v.ConfigurationProperties('shop') class ShopProperties {
  ports: number[] = []; // VALUE_TYPE_ERASED
  colour: Colour = Colour.Red; // VALUE_TYPE_ERASED
  names: string[] = [];
  sizes: number[] = [1];
  @v.Property({ listOf: Plain }) books: Plain[] = [];
  constructor(readonly host: string) {}
}

@w.RestController() class Books {
  a(@w.RequestParam('q') q?: string) {} // PARAMETER_NOT_OPTIONAL
  b(@w.RequestHeader() agent?: string) {} // PARAMETER_NOT_OPTIONAL
  @w.GetMapping('/c', { args: [w.requestParam('q')] }) c(q?: string) {} // PARAMETER_NOT_OPTIONAL
  d(@w.RequestParam('q', OPTIONAL) q?: string, @w.RequestParam('n') n = 1, @w.RequestParam('s', schema) s?: Book) {}
  e(@w.RequestParam('id') ids: number[]) {} // VALUE_TYPE_ERASED
  f(@w.RequestParam('by') by: 'asc' | 'desc') {} // VALUE_TYPE_ERASED
  g(@w.RequestParam('id', [Number]) ids: number[], @w.RequestParam('by', ['asc', 'desc']) by: 'asc' | 'desc') {}
  h(@w.RequestBody() book: Book) {} // BODY_NOT_VALIDATED
  i(@w.RequestBody() book: Plain) {} // BODY_NOT_VALIDATED
  j(@w.RequestBody() books: Checked[]) {} // BODY_NOT_VALIDATED
  k(@w.RequestBody() book: any) {} // BODY_NOT_VALIDATED
  l(@w.RequestBody(schema) a: Book, @w.RequestBody({ schema }) b: Book, @w.RequestBody() c: Checked) {}
  m(@w.RequestBody() a: unknown, @w.RequestBody() b: string, @w.RequestBody() c: Buffer, @w.RequestBody([Checked]) d: Checked[]) {}
}`;

function warningsIn(dir: string) {
  const { config } = ts.readConfigFile(path.join(dir, 'tsconfig.json'), (file) => fs.readFileSync(file, 'utf8'));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, dir);
  return typeWarnings(ts, ts.createProgram(fileNames, options));
}

const layout = { uses: ['boot', 'starter-web'] };

it('warns of each erased type, at its line, and of nothing else', () => {
  const warnings = warningsIn(project({ 'src/shop.ts': SHOP, 'src/till.ts': 'export class Till {}' }, layout));
  const expected = SHOP.split('\n').flatMap(
    (line, i) =>
      /\/\/ ([A-Z_]+)$/
        .exec(line)
        ?.slice(1)
        .map((code) => `${i + 1} ${code}`) ?? [],
  );

  expect(warnings.map(({ code, place }) => `${place.line} ${code}`)).toEqual(expected);
  expect(warnings.map(({ description, action }) => `${description}\n  ${action}`).join('\n')).toMatchSnapshot();
});

it('asks for inject lists and types under standard decorators', () => {
  const dir = project({
    'tsconfig.json': tsconfig({ experimentalDecorators: false, emitDecoratorMetadata: false, types: [] }),
    'src/shop.ts': `import { Bean, Service } from '@vernal/boot';
      @Service() class Drawer { @Bean() date(): Date { return new Date(); } }
      @Service() class Till { constructor(drawer: Drawer) {} }
      @Service({ inject: [Drawer] }) class Safe { constructor(drawer: Drawer) {} }`,
  });

  expect(warningsIn(dir).map(({ action }) => action)).toEqual([
    'Write @Bean({ type: Date }).',
    'Write { inject: [Drawer] }.',
  ]);
});

it('takes a promise for one that may be missing where the compiler does not tell', () => {
  const dir = project({
    'tsconfig.json': tsconfig({ strict: false, types: [] }),
    'src/loads.ts': `export class Loads {
      pending = new Map<string, Promise<string>>();
      async load() { return ''; }
      knows(): Promise<boolean> { return Promise.resolve(true); }
      get(other?: Loads) { return this.pending.get('a') || other?.load() || this.load(); }
      check() { return !this.load() || !this.knows(); }
    }`,
  });

  expect(warningsIn(dir).map(({ place }) => place.line)).toEqual([6, 6]);
});

it.each(fs.readdirSync(path.join(workspace, 'apps')))('has nothing to say of %s', (name) => {
  expect(warningsIn(path.join(workspace, 'apps', name)).map(({ message }) => message)).toEqual([]);
});
