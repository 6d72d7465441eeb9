import { ConfigurationProperties, Duration } from '@vernal/boot';

/** Bound from `library.*` in application.yml, or from LIBRARY_MAX_LOANS and the like. */
@ConfigurationProperties('library')
export class LibraryProperties {
  loanPeriod = Duration.ofDays(14);
  maxLoans = 5;
}
