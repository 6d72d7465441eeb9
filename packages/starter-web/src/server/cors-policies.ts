import { VernalError, type Environment, type Logger } from '@vernal/boot';
import type { CrossOriginOptions } from '../annotations/cross-origin';
import type { CorsMapping } from '../configuration/configurers';
import { originMatcher, splitOrigins } from '../http/origins';
import type { Route } from '../routes/route';
import { nameOf } from '../routes/handler-method';
import { joinPaths, PathPattern } from '../routes/path-pattern';
import { USUAL_METHODS } from '../routes/route-table';
import { badSetting } from './bad-setting';
import type { CorsProperties } from './web-properties';

export interface CorsPolicy {
  readonly allows: (origin: string) => boolean;
  readonly allowsAny: boolean;
  readonly methods: readonly string[];
  /** Missing when every header is allowed. */
  readonly allowedHeaders: readonly string[] | undefined;
  readonly exposedHeaders: readonly string[];
  readonly credentials: boolean;
  readonly maxAge: number;
  /** Whether what it does not allow gets 403, as in Spring. Otherwise the browser alone keeps the answer from the page. */
  readonly refuses: boolean;
}

type Refuse = (flaw: string, action: string, isOfPatterns?: boolean) => VernalError;

/** The policy of some paths, and that of each `@CrossOrigin` handler under them. */
interface Area {
  readonly pattern: PathPattern | undefined;
  readonly policy: CorsPolicy | undefined;
  readonly byRoute: ReadonlyMap<Route, CorsPolicy>;
}

/** Joins the properties, the configurers' mappings and `@CrossOrigin`. Every mistake in them shows at the start. */
export class CorsPolicies {
  readonly isOn: boolean;
  readonly #areas: Area[];

  constructor(
    properties: CorsProperties,
    mappings: readonly CorsMapping[],
    routes: readonly Route[],
    environment: Environment,
  ) {
    const annotated = routes.filter(({ crossOrigin }) => crossOrigin.length > 0);
    const areaOf = (pattern: PathPattern | undefined, base: CrossOriginOptions | undefined, refuse: Refuse): Area => {
      const policyOf = (route: Route): CorsPolicy => {
        const layers = route.crossOrigin.map((options) => withPlaceholders(options, environment));
        const methods = layers.some((layer) => layer.methods)
          ? []
          : [...route.methods, ...(route.methods.includes('GET') ? ['HEAD'] : [])];
        return compile(
          [base ?? {}, { methods }, ...layers],
          true,
          invalid(`@CrossOrigin on ${nameOf(route.handler)}`, route),
        );
      };
      const covered = annotated.filter((route) => pattern?.overlaps(route.pattern) ?? true);
      return {
        pattern,
        policy: base && compile([base], pattern !== undefined, refuse),
        byRoute: new Map(covered.map((route) => [route, policyOf(route)])),
      };
    };
    const { allowedOrigins: origins, allowedOriginPatterns: originPatterns, allowedMethods: methods } = properties;
    const isSet = origins.length + originPatterns.length > 0;
    const fromProperties = { ...properties, origins, originPatterns, methods, maxAge: properties.maxAge.toSeconds() };
    this.#areas = [
      ...mappings.map(({ pattern, options }) => {
        const refuse = invalid(`The CORS mapping ${pattern}`);
        return areaOf(patternOf(pattern, refuse), { methods: ['GET', 'HEAD', 'POST'], ...options }, refuse);
      }),
      areaOf(undefined, isSet ? fromProperties : undefined, (flaw, action, isOfPatterns) =>
        badSetting(
          environment,
          isOfPatterns ? 'spring.web.cors.allowed-origin-patterns' : 'spring.web.cors.allowed-origins',
          flaw,
          action,
        ),
      ),
    ];
    this.isOn = isSet || mappings.length + annotated.length > 0;
  }

  warnOfIdleMappings(served: () => readonly PathPattern[], logger: Logger): void {
    for (const { pattern } of this.#areas) {
      if (!pattern || served().some((other) => pattern.overlaps(other))) continue;
      logger.warn(`The CORS mapping ${pattern.text} matches no route. Patterns begin below the context path.`);
    }
  }

  find(route: Route | undefined, segments: () => readonly string[] | undefined): CorsPolicy | undefined {
    const path = this.#areas.length > 1 ? segments() : undefined;
    const { byRoute, policy } = this.#areas.find(({ pattern }) => !pattern || (path && pattern.covers(path)))!;
    return (route && byRoute.get(route)) ?? policy;
  }
}

const invalid =
  (subject: string, route?: Route): Refuse =>
  (flaw, action) =>
    new VernalError({ code: 'CORS_INVALID', description: `${subject} ${flaw}`, place: route?.handler.place, action });

function patternOf(text: string, refuse: Refuse): PathPattern {
  try {
    return new PathPattern(joinPaths('', text));
  } catch (error) {
    throw refuse(`cannot be read: ${(error as Error).message}.`, 'Write it like /api/**.');
  }
}

function withPlaceholders(options: CrossOriginOptions, environment: Environment): CrossOriginOptions {
  const resolve = (given: CrossOriginOptions['origins']): string[] | undefined =>
    given === undefined ? undefined : [given].flat().map((text) => environment.resolveRequiredPlaceholders(text));
  return { ...options, origins: resolve(options.origins), originPatterns: resolve(options.originPatterns) };
}

/** Lists add up, and of a single value the narrowest layer has the say. */
function compile(layers: readonly CrossOriginOptions[], refuses: boolean, refuse: Refuse): CorsPolicy {
  const listOf = (key: 'origins' | 'originPatterns' | 'methods' | 'allowedHeaders' | 'exposedHeaders'): string[] => [
    ...new Set(layers.flatMap((layer) => splitOrigins(layer[key]))),
  ];
  const [patterns, methods, headers] = [listOf('originPatterns'), listOf('methods'), listOf('allowedHeaders')];
  // A list that is there and empty, as from an empty property, allows nobody.
  const origins = layers.some((layer) => layer.origins ?? layer.originPatterns) ? listOf('origins') : ['*'];
  const credentials = layers.findLast((layer) => layer.allowCredentials !== undefined)?.allowCredentials ?? false;
  if (origins.includes('*') && credentials)
    throw refuse('allows "*", which browsers refuse together with allow-credentials.', 'List the origins.');
  try {
    return {
      allows: originMatcher(origins, patterns),
      allowsAny: origins.includes('*'),
      methods: methods.includes('*') ? USUAL_METHODS : [...new Set(methods.map((method) => method.toUpperCase()))],
      allowedHeaders: headers.includes('*') || !layers.some((layer) => layer.allowedHeaders) ? undefined : headers,
      exposedHeaders: listOf('exposedHeaders'),
      credentials,
      maxAge: layers.findLast((layer) => layer.maxAge !== undefined)?.maxAge ?? 1800,
      refuses,
    };
  } catch (error) {
    const { message } = error as Error;
    if (origins.includes(message)) {
      throw refuse(
        `has "${message}", which is no origin.`,
        'Write it like https://example.com, and put wildcards among the origin patterns.',
      );
    }
    throw refuse(
      `has "${message}", which is no pattern.`,
      'Write it like https://*.example.com or http://localhost:[3000,5173].',
      true,
    );
  }
}
