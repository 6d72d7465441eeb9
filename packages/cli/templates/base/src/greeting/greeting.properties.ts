import { ConfigurationProperties } from '@vernal/boot';

@ConfigurationProperties('greeting')
export class GreetingProperties {
  /** The word that a greeting begins with. */
  salutation = 'Hi';
}
