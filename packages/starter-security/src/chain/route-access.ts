import {
  type HttpEndpoint,
  optional,
  RequestMappings,
  type ApplicationContext,
  type Logger,
  type RequestMappingInfo,
} from '@vernal/boot';
import type { AuthenticationScheme } from '../authentication/authentication-scheme';
import { misconfigured } from '../authentication/errors';
import { methodRulesOf } from '../methods/pre-authorize';
import { RequestMatcher } from '../rules/request-matcher';
import { splitPath } from '../rules/request-path';
import { DENY_ALL, PERMIT_ALL } from '../rules/request-rules';
import type { Gate } from './gate';

const HEALTH_MOUNTS = ['healthEndpointMount', 'livenessProbeEndpointMount', 'readinessProbeEndpointMount'];

/** Who may call which route. The inspector finds this bean by its name. */
export class RouteAccess {
  /** The routes that a server knows. `RequestMappings` lacks those of plugins, and static files. */
  readonly further: RequestMatcher[] = [];
  #healthPaths: string[] | undefined;

  constructor(
    private readonly context: ApplicationContext,
    private readonly gate: Gate,
    private readonly logger: Logger,
  ) {}

  /** The segments of the context path. */
  get base(): string[] {
    const environment = this.context.getEnvironment();
    const isReactive = environment.getProperty('spring.main.web-application-type')?.toLowerCase() === 'reactive';
    const own = splitPath(isReactive ? environment.getProperty('spring.webflux.base-path', '') : '');
    return own.length > 0 ? own : splitPath(environment.getProperty('server.servlet.context-path', '').trim());
  }

  /** Where the actuator answers for health. A path that a route of the application's has taken over is left out. */
  get healthPaths(): string[] {
    return (this.#healthPaths ??= HEALTH_MOUNTS.filter((name) => this.context.containsLocalBean(name))
      .map((name) => this.context.getBean<HttpEndpoint>(name).path)
      .filter(
        (own) => this.#mappings().filter(({ path }) => path.replace(/\/(\*\*|\{\*\w+\})?$/, '') === own).length === 1,
      ));
  }

  list(): (RequestMappingInfo & { access: string })[] {
    const types = this.context.getBeanDefinitionNames().map((name) => this.context.getType(name));
    return [...this.#mappings(), ...this.#unmapped()].map((mapping) => {
      const [owner, method = ''] = mapping.handler.split('.');
      const rule = methodRulesOf(types.find((type) => type?.name === owner)).get(method)?.attributes;
      const { text } = this.describe(mapping.method, mapping.path);
      return {
        ...mapping,
        access: rule ? `${text}, and @PreAuthorize(${typeof rule === 'string' ? rule : 'a function'})` : text,
      };
    });
  }

  /** The rules that some request of a route meets, in their order. */
  describe(method: string, path: string): { text: string; isOpen: boolean; schemes: AuthenticationScheme[] } {
    const route = new RequestMatcher(method === '*' ? undefined : method, path);
    const lines = this.healthPaths.some((own) => path === `${own}/**`)
      ? [`GET: ${PERMIT_ALL} unless a rule names it`]
      : [];
    const schemes: AuthenticationScheme[] = [];
    let isOpen = false;
    const result = (last: string): ReturnType<RouteAccess['describe']> => ({
      text: [...lines, last].join('; else '),
      isOpen,
      schemes,
    });
    for (const chain of this.gate.chains) {
      const own = chain.matchers.filter((matcher) => matcher.overlaps(route));
      if (own.length === 0) continue;
      const isWhole = own.some((matcher) => matcher.covers(route));
      schemes.push(...chain.schemes);
      for (const { matcher, text } of chain.rules.filter((rule) => rule.matcher.overlaps(route))) {
        isOpen ||= text === PERMIT_ALL;
        if (isWhole && matcher.covers(route)) return result(text);
        lines.push(`${matcher.covers(route) ? own.join(', ') : matcher.toString()}: ${text}`);
        if (matcher.covers(route)) break;
      }
      if (isWhole) break;
    }
    return result(DENY_ALL);
  }

  /** Reports the rules that no route meets. One that begins with the context path leaves its routes to a later rule. */
  check(knowsAllRoutes: boolean): void {
    const environment = this.context.getEnvironment();
    const routes = this.#mappings().map(
      ({ method, path }) => new RequestMatcher(method === '*' ? undefined : method, path),
    );
    if (environment.getProperty('management.server.port') !== undefined)
      routes.push(
        new RequestMatcher(
          undefined,
          `${environment.getProperty('management.endpoints.web.base-path', '/actuator')}/**`,
        ),
      );
    routes.push(...this.further);
    const base = `/${this.base.join('/')}`;
    for (const { matchers, rules, limits } of this.gate.chains) {
      const opening = rules.filter(({ text }) => text === PERMIT_ALL).map(({ matcher }) => matcher);
      for (const matcher of [
        ...matchers,
        ...rules.map((rule) => rule.matcher),
        ...limits.flatMap((limit) => limit.matchers),
      ]) {
        const met = routes.filter((route) => route.overlaps(matcher));
        if (
          base !== '/' &&
          `${matcher.pattern}/`.startsWith(`${base}/`) &&
          !met.some(({ pattern }) => `${pattern}/`.startsWith(`${base}/`))
        )
          throw misconfigured(
            `The rule for ${matcher.toString()} can never match: rules see the path below ${base}.`,
            'Leave the context path out.',
          );
        if (met.length === 0 && !matcher.isCatchAll && (knowsAllRoutes || !opening.includes(matcher)))
          this.logger.warn(`The security rule for ${matcher.toString()} matches no route.`);
      }
    }
  }

  /** Those whose path no mapping has. */
  #unmapped(): RequestMappingInfo[] {
    const mapped = this.#mappings()
      .map(({ path }) => new RequestMatcher(undefined, path))
      .filter((each) => !each.isCatchAll);
    const found: RequestMatcher[] = [];
    for (const route of this.further)
      if (![...mapped, ...found].some((other) => other.covers(route))) found.push(route);
    return found.map(({ method = '*', pattern }) => ({ method, path: pattern, handler: '(plugin or files)' }));
  }

  #mappings(): RequestMappingInfo[] {
    return this.context.getBeanProvider(optional(RequestMappings)).getObject()?.list() ?? [];
  }
}
