import { Binder, Property, type ConditionOutcome, type Environment } from '@vernal/boot';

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

/** Which endpoints are served, and where. It reads the environment, because conditions ask before there are beans. */
export class Exposure {
  readonly properties: EndpointsProperties;

  constructor(private readonly environment: Environment) {
    this.properties = Binder.get(environment).bind('management.endpoints', EndpointsProperties);
  }

  outcomeFor(id: string): ConditionOutcome {
    const { include, exclude } = this.properties.web.exposure;
    const lists = (ids: readonly string[]): boolean => ids.some((each) => each === '*' || isSameId(each, id));
    const refusal = (reason: string): ConditionOutcome => ({ match: false, message: `"${id}" ${reason}` });
    if (!lists(include)) return refusal('is not in management.endpoints.web.exposure.include');
    if (lists(exclude)) return refusal('is in management.endpoints.web.exposure.exclude');
    if (this.accessTo(id) === 'none') return refusal('is switched off');
    return { match: true, message: `"${id}" is exposed` };
  }

  accessTo(id: string): Access {
    const { access, enabledByDefault } = this.properties;
    const isEnabled = this.environment.getProperty(`management.endpoint.${id}.enabled`, Boolean);
    const asAccess = (enabled: boolean): Access => (enabled ? 'unrestricted' : 'none');
    const wanted =
      this.environment.getProperty(`management.endpoint.${id}.access`, ACCESS) ??
      (isEnabled === undefined ? (access.default ?? asAccess(enabledByDefault)) : asAccess(isEnabled));
    return ACCESS[Math.min(ACCESS.indexOf(wanted), ACCESS.indexOf(access.maxPermitted))]!;
  }

  /** Such as `/actuator`, or empty. */
  get basePath(): string {
    return normalPath(this.properties.web.basePath);
  }

  pathOf(id: string): string {
    const mapped = Object.entries(this.properties.web.pathMapping).find(([each]) => isSameId(each, id));
    return this.basePath + normalPath(mapped?.[1] ?? id);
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
