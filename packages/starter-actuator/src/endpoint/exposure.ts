import { Property, type ConditionOutcome, type Environment } from '@vernal/boot';

const ACCESS = ['none', 'read-only', 'unrestricted'] as const;
export type Access = (typeof ACCESS)[number];

class ExposureProperties {
  include = ['health'];
  exclude: string[] = [];
}

class WebEndpointProperties {
  basePath = '/actuator';
  @Property({ mapOf: String }) pathMapping: Record<string, string> = {};
  exposure = new ExposureProperties();
  discovery = { enabled: true };
}

class AccessProperties {
  @Property({ type: ACCESS }) default?: Access;
  @Property({ type: ACCESS }) maxPermitted: Access = 'unrestricted';
}

/** `management.endpoints`. */
export class EndpointsProperties {
  enabledByDefault = true;
  access = new AccessProperties();
  web = new WebEndpointProperties();
}

const PREFIX = 'management.endpoints';

/**
 * Which endpoints are served, and where. Conditions ask before there are beans, and binding the properties for each
 * of them would slow the start, so it reads only those that a question needs.
 */
export class Exposure {
  readonly #defaults = new EndpointsProperties();

  constructor(private readonly environment: Environment) {}

  ids(list: 'include' | 'exclude'): readonly string[] {
    return this.environment.getProperty(`${PREFIX}.web.exposure.${list}`, Array) ?? this.#defaults.web.exposure[list];
  }

  outcomeFor(id: string): ConditionOutcome {
    const isIn = (list: 'include' | 'exclude'): boolean =>
      this.ids(list).some((each) => each === '*' || isSameId(each, id));
    const refusal = (reason: string): ConditionOutcome => ({ match: false, message: `"${id}" ${reason}` });
    if (!isIn('include')) return refusal(`is not in ${PREFIX}.web.exposure.include`);
    if (isIn('exclude')) return refusal(`is in ${PREFIX}.web.exposure.exclude`);
    if (this.accessTo(id) === 'none') return refusal('is switched off');
    return { match: true, message: `"${id}" is exposed` };
  }

  accessTo(id: string): Access {
    const wanted =
      this.#access(`management.endpoint.${id}.access`, `management.endpoint.${id}.enabled`) ??
      this.#access(`${PREFIX}.access.default`, `${PREFIX}.enabled-by-default`) ??
      'unrestricted';
    const most = this.environment.getProperty(
      `${PREFIX}.access.max-permitted`,
      ACCESS,
      this.#defaults.access.maxPermitted,
    );
    return ACCESS[Math.min(ACCESS.indexOf(wanted), ACCESS.indexOf(most))]!;
  }

  /** Such as `/actuator`, or empty. */
  basePath(): string {
    return normalPath(this.environment.getProperty(`${PREFIX}.web.base-path`, this.#defaults.web.basePath));
  }

  pathOf(id: string): string {
    return this.basePath() + normalPath(this.environment.getProperty(`${PREFIX}.web.path-mapping.${id}`, id));
  }

  isDiscoverable(): boolean {
    return this.environment.getProperty(
      `${PREFIX}.web.discovery.enabled`,
      Boolean,
      this.#defaults.web.discovery.enabled,
    );
  }

  /** Spring Boot has two ways to say it, and the newer wins. */
  #access(level: string, onOrOff: string): Access | undefined {
    const isOn = this.environment.getProperty(onOrOff, Boolean);
    return (
      this.environment.getProperty(level, ACCESS) ?? (isOn === undefined ? undefined : isOn ? 'unrestricted' : 'none')
    );
  }
}

/** Names reach us through variables too, which have neither case nor dashes. */
export function isSameId(a: string, b: string): boolean {
  const loosely = (id: string): string => id.toLowerCase().replace(/[-_]/g, '');
  return loosely(a) === loosely(b);
}

export function normalPath(path: string): string {
  const inner = path.trim().replace(/^\/+|\/+$/g, '');
  return inner && `/${inner}`;
}
