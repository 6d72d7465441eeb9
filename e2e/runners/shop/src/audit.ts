import { AutoConfiguration, Bean } from '@vernal/boot';

export class Audit {}

@AutoConfiguration()
export class AuditAutoConfiguration {
  @Bean({ type: Audit })
  audit() {
    return new Audit();
  }
}
