import { pin } from './provoke';

// The database's reports are pinned in starter-sql and starter-typeorm.

const books = (members: string) => `@RestController() class Books {\n${members} }`;
const post = (body: string, type = 'application/json') => ({ method: 'POST', headers: { 'content-type': type }, body });
const uses = ['starter-web', 'starter-security'];
const USER = 'spring.security.user: { name: ada, password: secret }';
const chain = (calls: string) =>
  `@Configuration() class Security { @Bean() api(http: HttpSecurity): SecurityFilterChain {\nreturn http${calls}; } }`;

pin('web', {
  'a port that is taken': { yml: 'server.port: BUSY', uses: ['starter-web'] },
  'a port that is no number': { yml: 'server.port: http', uses: ['starter-web'] },
  'a route twice': books(`@GetMapping('/books/{id}') find() {}\n@GetMapping('/books/{isbn}') byIsbn() {}`),
  'a parameter without a decorator': books(`@GetMapping('/books/{id}') find(id: number) {}`),
  'a path variable that the path lacks': books(
    `@GetMapping('/books/{id}') find(@PathVariable('isbn') isbn: string) {}`,
  ),
  'a service with mappings': `@Service() class Books { @GetMapping('/books') list() {} }`,
  'a prefix as in NestJS': `@RestController('/books') class Books { @GetMapping() list() {} }`,
  'a request-scoped bean outside a request': `@RequestScope() @Component() class Basket { count() {} }
    @Service() class Till { constructor(basket: Basket) { basket.count(); } }`,
  'a request-scoped bean without a proxy': {
    code: `@Scope('request') @Component() class Basket {}
      @Service() class Till { constructor(basket: Basket) {} }`,
    uses: ['starter-web'],
  },
  'a web application without its starter': { yml: 'spring.main.web-application-type: servlet' },
  'requests that do not fit': {
    code: books(`@GetMapping('/books/{id}') find(@PathVariable('id') id: number, @RequestParam('q') q?: string) {}
      @PostMapping('/books') add(@RequestBody() book: object) {}`),
    requests: [
      ['/book'],
      ['/books'],
      ['/books/one'],
      ['/books', post('{title}')],
      ['/books', post('<a/>', 'text/xml')],
    ],
  },
  'a body against its schema': {
    code: `const Book = { '~standard': { version: 1, vendor: 'shop', validate: () => ({ issues: [{ path: ['title'], message: 'Too short' }] }) } };
      ${books(`@PostMapping('/books') add(@RequestBody(Book) book: object) {}`)}`,
    requests: [['/books', post('{"title":""}')]],
  },
  'a handler that throws': {
    code: books(`@GetMapping('/books') list() { throw new Error('no shelf'); }`),
    requests: [['/books']],
  },
  'an endpoint that is not exposed': { uses: ['starter-web', 'starter-actuator'], requests: [['/actuator/env']] },
});

pin('security', {
  'a request without a caller': { uses, yml: USER, requests: [['/books']] },
  'tokens without a key': { uses, yml: USER, code: chain('.oauth2ResourceServer((server) => server.jwt()).build()') },
  'an encoder without a key': {
    uses,
    yml: USER,
    code: '@Service() class LogIn { constructor(tokens: JwtEncoder) {} }',
  },
  'a key whose variable is not set': {
    uses,
    yml: 'spring.security.oauth2.resourceserver.jwt.secret-key: ${JWT_SECRET}',
  },
  'a short key': { uses, yml: 'spring.security.oauth2.resourceserver.jwt.secret-key: secret' },
  'a chain that is not built': { uses, yml: USER, code: chain('.httpBasic()') },
  'a rule after anyRequest': {
    uses,
    yml: USER,
    code: chain(
      `.authorizeHttpRequests((rules) => rules.anyRequest().authenticated().requestMatchers('/login').permitAll()).httpBasic().build()`,
    ),
  },
  'a misspelt rule': {
    uses,
    yml: USER,
    code: `@Service() class Till { @PreAuthorize("hasRoel('ADMIN')") async open() {} }`,
  },
});

pin('other starters', {
  'Redis is not there': { uses: ['starter-redis'], yml: 'spring.data.redis.url: redis://127.0.0.1:CLOSED' },
  'a cache in Redis without its starter': { uses: ['starter-cache'], yml: 'spring.cache.type: redis' },
  'a cache key that names no parameter': `@Service() class Books { @Cacheable('books', { key: '#isbn' }) async find(id: number) {} }`,
  'a listener with an unknown option': `@Service() class Mail { @QueueListener('mail', { retries: 3 }) async send() {} }`,
  'a cron expression that is wrong': `@Service() class Jobs { @Scheduled({ cron: '0 0 25 * * *' }) sweep() {} }`,
  'a pointcut of AspectJ': `@Aspect() class Timing { @Before('execution(* com.example..*(..))') time() {} }`,
  'a service that is not there': `@Component() class Job extends CommandLineRunner {
    constructor(private builder: RestClientBuilder) { super(); }
    async run() { await this.builder.baseUrl('http://127.0.0.1:CLOSED').build().get().uri('/rates').retrieve().body(); } }`,
});
