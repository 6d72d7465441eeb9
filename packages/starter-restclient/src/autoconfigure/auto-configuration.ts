import { EnableResilientMethods } from '@vernal/aop';
import { AutoConfiguration, Bean, Conditional, EnableConfigurationProperties, EnableTracing } from '@vernal/boot';
import { Import, Role } from '@vernal/boot';
import { Connections } from '../client/connections';
import { RestClient } from '../client/rest-client';
import { RestClientActuatorSupport } from './actuator';
import { RestClientProperties } from './properties';
import { serviceClients } from './service-clients';

const WHERE_CLIENTS_COME_FROM =
  'a client has a name: set spring.http.serviceclient.<name>.base-url, or inject a RestClientBuilder';

/** Provides a `RestClient` for each name under `spring.http.serviceclient`, and a `RestClientBuilder` for any other. */
@AutoConfiguration({ proxyBeanMethods: false, after: 'ActuatorAutoConfiguration' })
@EnableConfigurationProperties(RestClientProperties)
@EnableResilientMethods()
@EnableTracing()
@Import(RestClientActuatorSupport, serviceClients)
@Role('infrastructure')
export class RestClientAutoConfiguration {
  @Bean({ type: Connections })
  @Role('infrastructure')
  restClientConnections(): Connections {
    return new Connections();
  }

  /** Never made. It is what the report of a missing client quotes. */
  @Bean({ type: RestClient })
  @Conditional({ name: 'OnServiceClient', matches: () => ({ match: false, message: WHERE_CLIENTS_COME_FROM }) })
  unnamedRestClient(): undefined {}
}
