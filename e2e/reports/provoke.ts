// Each row of a table here is a mistake of a first week, and its snapshot is all that the user then reads.
// After a change of wording: npx jest -c e2e/jest.config.ts e2e/reports -u, and read the difference as a newcomer would.
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { application, run, workspace } from '#testing/application';

export interface Mistake {
  /** src/shop.ts, from its second line. The first imports whatever it needs of Vernal. */
  readonly code?: string;
  readonly yml?: string;
  readonly files?: Record<string, string>;
  /** Packages beside boot and those that the code imports. */
  readonly uses?: string[];
  readonly args?: string[];
  readonly env?: Record<string, string>;
  /** In place of the entry file's run. `App` is the main class, and all of src/shop.ts is in `shop`. */
  readonly main?: string;
  /** Requests to the started application, as the arguments of `fetch`. */
  readonly requests?: [path: string, init?: RequestInit][];
  readonly type?: 'module';
  readonly compilerOptions?: object;
  /** Removed once the sources are compiled. */
  readonly without?: string;
}

const EXPORTS = {
  boot: `ApplicationContext ApplicationReadyEvent Autowired Bean CommandLineRunner Component ComponentScan
    ConditionalOnProperty Configuration ConfigurationProperties Environment EventListener Implements Import Inject Lazy
    PostConstruct PreDestroy Primary Profile Property Qualifier Repository Scope Service Value token`,
  aop: 'Aspect Async Before Retryable',
  test: 'ApplicationContextRunner dataJpaTest jdbcTest replaceBean springBootTest webMvcTest',
  'starter-web': `ExceptionHandler GetMapping PathVariable PostMapping RequestBody RequestMapping RequestParam
    RequestPart RequestScope RestController`,
  'starter-security': 'HttpSecurity JwtEncoder PreAuthorize SecurityFilterChain AuthenticationManager',
  'starter-sql': 'Database Transactional',
  'starter-redis': 'RedisConnection',
  'starter-cache': 'Cacheable',
  'starter-queue': 'QueueListener QueueTemplate',
  'starter-scheduling': 'Scheduled',
  'starter-restclient': 'RestClientBuilder',
};

/** Pins what an application prints for each mistake. In its files, BUSY is a port that is taken and CLOSED one that is not. */
export function pin(subject: string, mistakes: Record<string, Mistake | string>): void {
  describe(`${subject}:`, () => {
    it.each(Object.keys(mistakes))('%s', async (name) => {
      const mistake = mistakes[name]!;
      expect(await provoke(typeof mistake === 'string' ? { code: mistake } : mistake)).toMatchSnapshot();
    });
  });
}

async function provoke(mistake: Mistake): Promise<string> {
  const [busy, closed] = [await listening(), await listening()];
  const ports = { BUSY: portOf(busy), CLOSED: portOf(closed) };
  closed.close();
  const filled = (text: string) => text.replace(/BUSY|CLOSED/g, (name) => ports[name]);
  const { code = '', yml = '', args, env, without } = mistake;
  const sources = { 'src/main.ts': entryFile(mistake), 'src/shop.ts': `${code}\nexport {};` };
  const uses = new Set(['boot', ...(mistake.uses ?? [])]);
  const files = Object.entries({ ...sources, 'resources/application.yml': yml, ...mistake.files }).map(
    ([name, text]) => [name, filled(name.endsWith('.ts') ? withImports(text, uses) : text)],
  );
  const dir = application(Object.fromEntries(files), { ...mistake, uses: [...uses] });
  if (without) fs.rmSync(path.join(dir, without), { recursive: true });

  const isWeb = uses.has('starter-web') && !yml.includes('port:');
  const quiet = { SPRING_MAIN_BANNERMODE: 'off', ...(!yml.includes('logging') && { LOGGING_LEVEL_ROOT: 'warn' }) };
  const local = uses.has('starter-web') && { SERVER_ADDRESS: '127.0.0.1', ...(isWeb && { SERVER_PORT: '0' }) };
  const { status, output } = await run(dir, {
    args,
    nodeArgs: ['--enable-source-maps'],
    env: { ...quiet, ...local, ...env },
  }).finally(() => busy.close());
  return `${output.trim()}\n[exit code ${status}]`
    .replace(/^\S+Z +(\w+) .*? : /gm, '$1 ')
    .replace(/^.*FAILED TO START\n.*\n|^ +\| ?/gm, '')
    .replace(/\n +at .*(node:|node_modules|packages\/|\(<anonymous>\)).*/g, '')
    .replace(new RegExp(`${workspace}/packages/([\\w-]+)[^\\s)]*`, 'g'), '@vernal/$1')
    .replace(/\n +at \S*<instance_members_initializer>.*/, '')
    .replaceAll(dir, '<project>')
    .replaceAll(ports.BUSY, 'BUSY')
    .replaceAll(ports.CLOSED, 'CLOSED');
}

function withImports(source: string, uses: Set<string>): string {
  const words = new Set(source.match(/\w+/g));
  const imports = Object.entries(EXPORTS).flatMap(([name, exported]) => {
    const wanted = exported.split(/\s+/).filter((each) => words.has(each));
    if (wanted.length > 0) uses.add(name);
    return wanted.length > 0 ? `import { ${wanted.join(', ')} } from '@vernal/${name}';` : [];
  });
  return `${imports.join(' ')}\n${source.replace(/^ +/gm, '')}`;
}

function entryFile({ main, requests = [] }: Mistake): string {
  const usual = `const context = await SpringApplication.run(App);
    for (const [path, init] of ${JSON.stringify(requests)}) {
      const port = context.getEnvironment().getProperty('local.server.port');
      const response = await fetch('http://127.0.0.1:' + port + path, init);
      console.log(init?.method ?? 'GET', path, response.status, await response.text());
    }
    await context.close();`;
  return `import { SpringApplication, SpringBootApplication } from '@vernal/boot'; import * as shop from './shop.js';
    @SpringBootApplication() export class App {}
    void (async () => { ${main ?? usual} })()${main ? '.catch((error) => { console.log(error.message); process.exitCode = 1; })' : ''};`;
}

function listening(): Promise<net.Server> {
  const server = net.createServer();
  return new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(server)));
}

const portOf = (server: net.Server) => String((server.address() as net.AddressInfo).port);
