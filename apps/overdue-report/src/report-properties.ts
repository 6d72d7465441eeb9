import { ConfigurationProperties, Duration } from '@vernal/boot';

@ConfigurationProperties('report')
export class ReportProperties {
  asOf = new Date();
  /** How late a loan may be before it counts. */
  grace = Duration.ofDays(0);
}
