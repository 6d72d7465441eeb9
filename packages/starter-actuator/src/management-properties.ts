import { ConfigurationProperties, Property } from '@vernal/boot';
import { EndpointsProperties } from './endpoint/exposure';
import { SHOW, type Show } from './endpoint/visibility';
import { DiskSpaceProperties, HealthEndpointProperties } from './health/health-properties';
import { InfoProperties } from './info/info-endpoint';
import { MetricsProperties } from './metrics/metrics-properties';
import { ManagementServerProperties } from './web/management-server';

class ValuesProperties {
  @Property({ type: SHOW }) showValues?: Show;
}

class EndpointProperties {
  health = new HealthEndpointProperties();
  env = new ValuesProperties();
  configprops = new ValuesProperties();
  inspector = new ValuesProperties();
}

@ConfigurationProperties('management')
export class ManagementProperties {
  server = new ManagementServerProperties();
  endpoints = new EndpointsProperties();
  endpoint = new EndpointProperties();
  health = { diskspace: new DiskSpaceProperties() };
  info = new InfoProperties();
  metrics = new MetricsProperties();
}
