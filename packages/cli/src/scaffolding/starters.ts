/** Something that `vernal new` and `vernal add` offer. Its commented settings are in templates/settings. */
export interface Starter {
  readonly name: string;
  readonly summary: string;
  /** By default `@vernal/starter-` and the name. What that needs, required peers included, comes with it. */
  readonly package?: string;
  /** Libraries that the application has to list itself, with a range in case the package names none. */
  readonly libraries?: Readonly<Record<string, string>>;
  /** Its libraries' install scripts that do nothing of use. A package manager would ask about each. */
  readonly idleScripts?: readonly string[];
  /** A new project with it is a web application. */
  readonly needsWeb?: boolean;
}

export const STARTERS: readonly Starter[] = [
  { name: 'web', summary: 'REST controllers, on Fastify' },
  { name: 'webflux', summary: 'Hono routers, in place of controllers', libraries: { hono: '^4.0.0' } },
  { name: 'security', summary: 'log-in, tokens and access rules', needsWeb: true },
  { name: 'actuator', summary: 'health and metrics endpoints', needsWeb: true },
  { name: 'sql', summary: 'SQLite or PostgreSQL, with transactions and migrations' },
  {
    name: 'mysql',
    summary: 'the same, with the driver for MySQL and MariaDB',
    package: '@vernal/starter-sql',
    libraries: { mysql2: '^3.0.0' },
  },
  { name: 'typeorm', summary: 'TypeORM entities and repositories' },
  { name: 'redis', summary: 'a managed Redis connection' },
  { name: 'cache', summary: 'cached methods, in memory or in Redis' },
  { name: 'queue', summary: 'background jobs that survive a crash', idleScripts: ['msgpackr-extract'] },
  { name: 'restclient', summary: 'calls to other services' },
  { name: 'scheduling', summary: 'methods that run on a schedule' },
  { name: 'aop', summary: 'aspects and @Async', package: '@vernal/aop' },
  { name: 'xml', summary: "Spring's XML bean definitions", package: '@vernal/xml' },
];

export function packageOf(starter: Starter): string {
  return starter.package ?? `@vernal/starter-${starter.name}`;
}

/** By its short name, or by that of its package. */
export function findStarter(given: string): Starter | undefined {
  const name = given.toLowerCase().replace(/^(@vernal\/)?(starter-)?/, '');
  return STARTERS.find((starter) => starter.name === name);
}

/** What Spring Boot, NestJS or a server would call a starter. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  web: 'mvc webmvc rest fastify express validation websocket swagger openapi',
  security: 'auth jwt passport oauth2-resource-server',
  actuator: 'health terminus',
  sql: 'jdbc flyway postgres postgresql pg sqlite h2',
  mysql: 'mariadb',
  typeorm: 'jpa orm hibernate',
  queue: 'bull bullmq',
  restclient: 'axios webclient',
  scheduling: 'schedule cron quartz',
};

/** The name of the starter that does what another framework's package does. */
export function starterMeant(given: string): string | undefined {
  const name = given.toLowerCase().replace(/^(spring-boot-starter-|@nestjs\/)?(data-)?/, '');
  return STARTERS.find((starter) => [starter.name, ...(OTHER_NAMES[starter.name]?.split(' ') ?? [])].includes(name))
    ?.name;
}

export function starterList(): string {
  return STARTERS.map(({ name, summary }) => `${name.padEnd(12)}${summary}`).join('\n');
}
