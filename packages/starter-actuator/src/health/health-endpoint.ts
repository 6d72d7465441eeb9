import type { Logger } from '@vernal/boot';
import { Endpoint, ReadOperation, type OperationRequest } from '../endpoint/endpoint';
import { jsonResponse } from '../endpoint/responses';
import { isShown, withoutSecrets } from '../endpoint/visibility';
import type { Indicator } from './built-in-indicators';
import type { Health } from './health';
import { HealthCheck } from './health-check';
import { isProbe } from './health-components';
import { HealthGroup, healthGroups } from './health-groups';
import type { HealthEndpointProperties } from './health-properties';

@Endpoint('health')
export class HealthEndpoint {
  readonly #checks = new Map<string, HealthCheck>();
  readonly #whole: HealthGroup;
  readonly #groups: ReadonlyMap<string, HealthGroup>;
  readonly #listedGroups: readonly string[];

  constructor(indicators: ReadonlyMap<string, Indicator>, properties: HealthEndpointProperties, logger: Logger) {
    for (const [name, indicator] of indicators) {
      this.#checks.set(name, new HealthCheck(name, indicator, properties.timeout, logger));
    }
    const names = [...indicators.keys()];
    const countsProbes = properties.probes.enabled === true;
    this.#whole = new HealthGroup(
      names.filter((name) => countsProbes || !isProbe(name)),
      properties,
    );
    this.#groups = healthGroups(names, properties);
    this.#listedGroups = [...this.#groups.keys()].filter((name) => countsProbes || name in properties.group).sort();
  }

  @ReadOperation()
  health(request: OperationRequest): Promise<Response> {
    return this.#report(this.#whole, request, this.#listedGroups);
  }

  /** A group, a component, or a component of a group. */
  @ReadOperation('{*path}')
  async healthForPath(request: OperationRequest): Promise<Response | undefined> {
    const [first, ...rest] = request.selectors.path!.split('/');
    const named = this.#groups.get(first!);
    if (named && rest.length === 0) return this.#report(named, request);

    const group = named ?? this.#whole;
    const component = named ? rest.join('/') : request.selectors.path!;
    if (!group.members.includes(component) || !isShown(group.showComponents, request.isAuthorized)) return undefined;
    const health = await this.#checks.get(component)!.run();
    return jsonResponse(describe(health, group, request), request.headers, group.httpStatusOf(health.status));
  }

  async #report(group: HealthGroup, request: OperationRequest, groups: readonly string[] = []): Promise<Response> {
    const healths = await Promise.all(group.members.map((name) => this.#checks.get(name)!.run()));
    const status = group.aggregate(healths.map((health) => health.status));
    const components =
      isShown(group.showComponents, request.isAuthorized) && healths.length > 0
        ? Object.fromEntries(group.members.map((name, index) => [name, describe(healths[index]!, group, request)]))
        : undefined;
    const body = { status, components, groups: groups.length > 0 ? groups : undefined };
    return jsonResponse(body, request.headers, group.httpStatusOf(status));
  }
}

function describe({ status, details = {} }: Health, group: HealthGroup, { isAuthorized }: OperationRequest): object {
  if (!isShown(group.showDetails, isAuthorized) || Object.keys(details).length === 0) return { status };
  try {
    return { status, details: withoutSecrets(details) };
  } catch {
    // A detail that refers to itself must not turn a healthy application into a 500.
    return { status, details: { error: 'The details cannot be written as JSON.' } };
  }
}
