import { ConfigurationProperties } from '@vernal/boot';

@ConfigurationProperties('greeting')
export class GreetingProperties {
  salutation = 'Hi';
}
