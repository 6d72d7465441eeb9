import { pin } from './provoke';

// boot's bad-wiring.test.ts has the mistakes whose report depends on the module system: a forgotten decorator, an
// interface, an import cycle, a class outside the scan and a start that never ends.

const PAYMENTS = `abstract class Payments {}
  @Service() class Card extends Payments {}
  @Service() class Cash extends Payments {}`;
const TILL = '@Service() export class Till {}';

pin('wiring', {
  'two candidates': `${PAYMENTS}
    @Service() class Till { constructor(payments: Payments) {} }`,
  'two primary candidates': `${PAYMENTS.replaceAll('@Service', '@Primary() @Service')}
    @Service() class Till { constructor(payments: Payments) {} }`,
  'a misspelt qualifier': `${PAYMENTS}
    @Service() class Till { constructor(@Qualifier('csah') payments: Payments) {} }`,
  'a list of beans': `${PAYMENTS}
    @Service() class Till { constructor(payments: Payments[]) {} }`,
  'an abstract class that is implemented, and not extended': `abstract class Payments {}
    @Service() class Card implements Payments {}
    @Service() class Till { constructor(payments: Payments) {} }`,
  'a subclass without a decorator': `abstract class Payments {}
    class Card extends Payments {}
    @Service() class Till { constructor(payments: Payments) {} }`,
  'a string as a token': `@Service() class Till { constructor(@Inject('CLOCK') clock: object) {} }`,
  'a symbol as a token': `@Service() class Till { constructor(@Inject(Symbol('CLOCK')) clock: object) {} }`,
  'a string parameter': '@Service() class Till { constructor(currency: string) {} }',
  'an optional parameter': `class Printer {}
    @Service() class Till { constructor(printer?: Printer) {} }`,
  'a cycle of constructors': `@Service() class Till { constructor(@Inject(() => Stock) stock: object) {} }
    @Service() class Stock { constructor(till: Till) {} }`,
  'a class that is declared below its user': `@Service() class Till { constructor(stock: Stock) {} }
    @Service() class Stock {}`,
  'a class that a property leaves out': `@ConditionalOnProperty('shop.printer') @Service() class Printer {}
    @Service() class Till { constructor(printer: Printer) {} }`,
  'a decorator in the wrong place': 'class Till { @Service() open() {} }',
  'an unknown scope': `@Scope('transient') @Service() class Till {}`,
  'a lookup of a bean that is not there': `@Service() class Till {
    constructor(context: ApplicationContext) { context.getBean('stock'); } }`,
});

pin('factories', {
  'an async factory without a type': `class Pool {}
    @Configuration() class Setup { @Bean() async connect(): Promise<Pool> { return new Pool(); } }
    @Service() class Till { constructor(pool: Pool) {} }`,
  'a factory whose result is inferred': `class Pool {}
    @Configuration() class Setup { @Bean() connect() { return new Pool(); } }
    @Service() class Till { constructor(pool: Pool) {} }`,
  'an untyped factory of something else': `class Pool {}
    @Configuration() class Setup { @Bean() names() { return new Set(); } }
    @Service() class Till { constructor(pool: Pool) {} }`,
  'a factory that returns nothing': `class Pool {}
    @Configuration() class Setup { @Bean(Pool) pool() { new Pool(); } }
    @Service() class Till { constructor(pool: Pool) {} }`,
  'a factory that rejects': `class Pool {}
    @Configuration() class Setup { @Bean(Pool) async pool() { throw new Error('no route to host'); } }`,
  'a factory in a class that is no bean': `class Pool {}
    class Setup { @Bean() pool(): Pool { return new Pool(); } }
    @Service() class Till { constructor(pool: Pool) {} }`,
});

pin('life cycle', {
  'a constructor that throws': `@Service() class Stock { constructor() { throw new Error('no shelf'); } }
    @Service() class Till { constructor(stock: Stock) {} }`,
  'a constructor that reads an injected field': `@Service() class Stock { count = 1; }
    @Service() class Till { @Autowired() stock!: Stock; count = this.stock.count; }`,
  'a destroy method that throws': `@Service() class Till { @PreDestroy() lock() { throw new Error('no key'); } }`,
  "NestJS's hooks": '@Service() class Till { onModuleInit() {} onModuleDestroy() {} }',
  'a listener without an event': '@Service() class Till { @EventListener() hear() {} }',
});

pin('the project', {
  'a main class without its decorator': { main: 'void SpringApplication.run(class Shop {});' },
  'a Java package to scan': `@ComponentScan('com.example.shop') @Configuration() class Setup {}`,
  'standard decorators': {
    code: `@Service() class Stock {}
      @Service() class Till { constructor(stock: Stock) {} }`,
    compilerOptions: { experimentalDecorators: false, emitDecoratorMetadata: false },
  },
  'a package that is not installed': { files: { 'src/till.ts': `import 'left-out';\n${TILL}` } },
  'a starter that is not installed': { files: { 'src/till.ts': `import '@vernal/starter-cache';\n${TILL}` } },
  'a starter that is not installed, in a module': {
    files: { 'src/till.ts': `import '@vernal/starter-cache';\n${TILL}` },
    type: 'module',
  },
  'a starter that is installed but not active': {
    code: '@Service() class Till { constructor(database: Database) {} }',
    files: { 'package.json': '{ "name": "app" }' },
  },
  'a decorator of a starter that is not active': {
    code: `@RestController() class Till { @GetMapping('/') list() {} }`,
    files: { 'package.json': '{ "name": "app" }' },
  },
  'an import without its extension, in a module': {
    files: { 'src/till.ts': `import './shop';\n${TILL}` },
    type: 'module',
  },
  'an import through an alias': { files: { 'src/till.ts': `import '@/shop';\n${TILL}` } },
});

pin('stale output', {
  'of a source that has moved': { files: { 'src/old/till.ts': TILL, 'src/till.ts': TILL }, without: 'src/old' },
  'that needs a bean which is gone': {
    files: { 'src/till.ts': 'class Drawer {}\n@Service() class Till { constructor(drawer: Drawer) {} }' },
    without: 'src/till.ts',
  },
  'that imports a file which is gone': {
    files: { 'src/till.ts': `import './gone';\n${TILL}` },
    without: 'src/till.ts',
  },
  'of a controller that was renamed': {
    files: {
      'src/old.ts': `@RestController() class Old { @GetMapping('/books') list() {} }`,
      'src/books.ts': `@RestController() class Books { @GetMapping('/books') list() {} }`,
    },
    without: 'src/old.ts',
  },
  'is not suspected in a deployment, which has no sources': {
    files: { 'src/old/till.ts': TILL, 'src/till.ts': TILL },
    without: 'src',
  },
});
