import { AutoConfiguration, Bean, ConditionalOnMissingBean, token } from '@vernal/boot';

export interface Clock {
  now(): string;
}

export const CLOCK = token<Clock>('clock');

export class SystemClock implements Clock {
  now() {
    return 'noon';
  }
}

@AutoConfiguration()
export class ClockAutoConfiguration {
  @Bean({ type: CLOCK })
  @ConditionalOnMissingBean()
  async clock() {
    return new SystemClock();
  }
}
