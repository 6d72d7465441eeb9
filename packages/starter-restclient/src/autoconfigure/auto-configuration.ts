import { EnableResilientMethods } from '@vernal/aop';
import { AutoConfiguration, Bean, EnableConfigurationProperties, EnableTracing, Import, Role } from '@vernal/boot';
import { Connections } from '../client/connections';
import { RestClientActuatorSupport } from './actuator';
import { RestClientProperties } from './properties';
import { serviceClients } from './service-clients';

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
}
