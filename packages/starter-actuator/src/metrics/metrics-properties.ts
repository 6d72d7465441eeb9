import { Property } from '@vernal/boot';

/** `management.metrics`. */
export class MetricsProperties {
  /** Labels of every sample. */
  @Property({ mapOf: String }) tags: Record<string, string> = {};
  web = { server: { maxUriTags: 100 } };
  enable = { http: true, process: true };
}
