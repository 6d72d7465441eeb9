import { VernalError } from '@vernal/boot';
import { isSameId } from '../endpoint/exposure';
import type { Show } from '../endpoint/visibility';
import { PROBES } from './built-in-indicators';
import { Status } from './health';
import { HealthGroupProperties, type HealthEndpointProperties } from './health-properties';

const DEFAULT_ORDER = [Status.DOWN, Status.OUT_OF_SERVICE, Status.UP, Status.UNKNOWN];
const DEFAULT_HTTP_MAPPING = { [Status.DOWN]: 503, [Status.OUT_OF_SERVICE]: 503 };

/** Some components that are reported together. The whole endpoint is one too. */
export class HealthGroup {
  readonly showDetails: Show;
  readonly showComponents: Show;
  readonly #order: readonly string[];
  readonly #httpMapping: readonly [string, number][];

  constructor(
    readonly members: readonly string[],
    whole: HealthEndpointProperties,
    own = new HealthGroupProperties(),
  ) {
    this.showDetails = own.showDetails ?? whole.showDetails;
    this.showComponents = own.showComponents ?? whole.showComponents ?? this.showDetails;
    const order = own.status.order.length > 0 ? own.status.order : whole.status.order;
    // A list that forgets DOWN must not hide a failure.
    const forgotten = DEFAULT_ORDER.filter((status) => !order.some((listed) => isSameId(listed, status)));
    const isFailure = (status: string): boolean => status in DEFAULT_HTTP_MAPPING;
    this.#order = [...forgotten.filter(isFailure), ...order, ...forgotten];
    this.#httpMapping = [own.status.httpMapping, whole.status.httpMapping, DEFAULT_HTTP_MAPPING].flatMap((mapping) =>
      Object.entries<number>(mapping),
    );
    for (const [status, code] of this.#httpMapping) if (!canCarryBody(code)) throw invalidCode(status, code);
  }

  /** The worst status. One that the order does not name counts for nothing, as in Spring. */
  aggregate(statuses: readonly Status[]): Status {
    if (statuses.length === 0) return Status.UP;
    const named = (listed: string): Status | undefined => statuses.find((status) => isSameId(status, listed));
    return this.#order.map(named).find(Boolean) ?? Status.UNKNOWN;
  }

  httpStatusOf(status: Status): number {
    return this.#httpMapping.find(([listed]) => isSameId(listed, status))?.[1] ?? 200;
  }
}

/** The configured groups and the probes. */
export function healthGroups(components: readonly string[], whole: HealthEndpointProperties): Map<string, HealthGroup> {
  const groups = new Map<string, HealthGroup>();
  const probes = new Map(whole.probes.enabled === false ? [] : Object.entries(PROBES));
  for (const name of new Set([...Object.keys(whole.group), ...probes.keys()])) {
    const own = whole.group[name] ?? Object.assign(new HealthGroupProperties(), { showDetails: 'never' as const });
    const include = own.include.length > 0 ? own.include : [probes.get(name) ?? '*'];
    const unknown = [...own.include, ...own.exclude].find((id) => id !== '*' && !lists(components, id));
    if (unknown !== undefined && whole.validateGroupMembership) throw unknownMember(name, unknown, components);
    const members = components.filter((component) => lists(include, component) && !lists(own.exclude, component));
    groups.set(name, new HealthGroup(members, whole, own));
  }
  return groups;
}

function lists(names: readonly string[], name: string): boolean {
  return names.some((listed) => listed === '*' || isSameId(listed, name));
}

function canCarryBody(code: number): boolean {
  return Number.isInteger(code) && code >= 200 && code <= 599 && ![204, 205, 304].includes(code);
}

function invalidCode(status: string, code: number): VernalError {
  return new VernalError({
    code: 'HEALTH_SETTING_INVALID',
    description: `The status ${status} is mapped to ${code}, which is not an HTTP status with a body.`,
    action: `Set management.endpoint.health.status.http-mapping.${status} to a status such as 200 or 503.`,
  });
}

function unknownMember(group: string, member: string, components: readonly string[]): VernalError {
  return new VernalError({
    code: 'HEALTH_SETTING_INVALID',
    description: `The health group "${group}" names "${member}", and no indicator reports that.`,
    details: [['There are', components.join(', ')]],
    action: `Correct management.endpoint.health.group.${group}, or set management.endpoint.health.validate-group-membership=false.`,
  });
}
