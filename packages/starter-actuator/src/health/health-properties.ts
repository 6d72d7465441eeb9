import { DataSize, Duration, Property } from '@vernal/boot';
import { SHOW, type Show } from '../endpoint/visibility';

class StatusProperties {
  /** From the worst to the best. */
  order: string[] = [];
  @Property({ mapOf: Number }) httpMapping: Record<string, number> = {};
}

/** `management.endpoint.health.group.<name>`. What it leaves unset is as for the whole endpoint. */
export class HealthGroupProperties {
  include: string[] = [];
  exclude: string[] = [];
  @Property({ type: SHOW }) showDetails?: Show;
  @Property({ type: SHOW }) showComponents?: Show;
  status = new StatusProperties();
}

class ProbesProperties {
  /** Unset, the probes answer at their own paths and stay out of the overall health. */
  @Property({ type: Boolean }) enabled?: boolean;
  addAdditionalPaths = false;
}

/** `management.endpoint.health`. */
export class HealthEndpointProperties {
  @Property({ type: SHOW }) showDetails: Show = 'never';
  @Property({ type: SHOW }) showComponents?: Show;
  status = new StatusProperties();
  @Property({ mapOf: HealthGroupProperties }) group: Record<string, HealthGroupProperties> = {};
  validateGroupMembership = true;
  probes = new ProbesProperties();
  /** For each indicator. Zero means none. */
  timeout = Duration.ofSeconds(5);
}

/** `management.health.diskspace`. */
export class DiskSpaceProperties {
  path = '.';
  threshold = DataSize.ofMegabytes(10);
}
