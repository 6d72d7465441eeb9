import { ConfigurationProperties, Duration, Property } from '@vernal/boot';

class Branch {
  city = '';
}

@ConfigurationProperties('shop')
export class ShopProperties {
  name = '';
  maxItems = 10;
  timeout = Duration.ofSeconds(5);
  @Property({ type: String, required: true }) apiKey!: string;
  @Property({ listOf: Branch }) branches: Branch[] = [];
}
