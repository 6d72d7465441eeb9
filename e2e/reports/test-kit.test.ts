import { pin } from './provoke';

// Plain Node runs these. A test runner prints the same message, as that of the error which fails the test.

const code = `@Service() export class Stock {}
  @Service() export class Till { constructor(stock: Stock) {} }
  @RestController() export class Books { constructor(till: Till) {} @GetMapping('/books') list() { throw new Error('no shelf'); } }`;
const NOTES = '@Repository() export class Notes { constructor(database: Database) {} }';
const PROPERTIES = `@ConfigurationProperties('shop') export class ShopProperties { size = 1; }
  @RestController() export class Books { constructor(shop: ShopProperties) {} }`;
const web = (options = '') => `await webMvcTest(App, { controllers: [shop.Books], ${options} });`;
const calling = (call: string) =>
  `const app = await springBootTest(App); try { ${call} } finally { await app.close(); }`;

pin('a slice', {
  'lacks a properties class': { code: PROPERTIES, main: web() },
  'lacks what an imported service needs': { code, main: web('imports: [shop.Till]') },
  "lacks a starter's bean": {
    code: '@RestController() export class Books { constructor(database: Database) {} }',
    main: web(),
  },
  'lacks a service that a repository needs': {
    code: '@Service() class Clock {}\n@Repository() class Notes { constructor(clock: Clock) {} }',
    uses: ['starter-sql'],
    main: 'await jdbcTest(App);',
  },
  'is asked for a bean that it has left out': {
    code: '@Service() export class Till {}',
    uses: ['starter-sql'],
    main: 'const app = await jdbcTest(App); try { app.getBean(shop.Till); } finally { await app.close(); }',
  },
  'has no controller': { code, main: 'await webMvcTest(App, {});' },
  'has no starter': { main: 'await dataJpaTest(App);' },
});

pin('springBootTest', {
  'with a misspelt option': { main: "await (await springBootTest(App, { profile: 'test' })).close();" },
  'without a secret of .env': {
    code: `@Service() class Till { @Value('\${TILL_KEY}') key!: string; }`,
    main: 'await springBootTest(App);',
  },
  'replacing what is no bean': { main: 'await springBootTest(App, { beans: [replaceBean(class Printer {}, {})] });' },
  'with a property without a value': { main: "await springBootTest(App, { properties: 'shop.size' });" },
  'asked for JSON by a handler that throws': { code, main: calling("await app.json('/books');") },
  'asked for its URL': { code, main: calling('app.url;') },
  'sent a request, with no web starter': { main: calling("await app.fetch('/');") },
  'sent a user, with no security starter': { code, main: calling("await app.fetch('/', { user: 'ada' });") },
});

pin('the context runner', {
  "lacks a starter's bean": {
    code: NOTES,
    main: 'await new ApplicationContextRunner().withBean(shop.Notes).run(() => {});',
  },
  'lacks a component': { code, main: 'await new ApplicationContextRunner().withBean(shop.Till).run(() => {});' },
  'lacks a property': {
    code: `@Service() export class Till { @Value('\${shop.name}') name!: string; }`,
    yml: 'shop.name: Corner',
    main: 'await new ApplicationContextRunner().withBean(shop.Till).run(() => {});',
  },
  'starts where it should fail': { main: 'await new ApplicationContextRunner().runAndFail();' },
});
