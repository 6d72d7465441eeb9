import {
  ApplicationContext,
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnModule,
  ConditionalOnWebApplication,
} from '@vernal/boot';
import { Configuration, Environment, Import, Order, Ordered, Role, type AbstractClass } from '@vernal/boot';
import type { EndpointAuthorizer, ManagementServerFilter } from '@vernal/starter-actuator';
import type { FastifyCustomizer, OpenApiCustomizer } from '@vernal/starter-web';
import type { WebFilter } from '@vernal/starter-webflux';
import { misconfigured } from '../authentication/errors';
import { SecurityContextHolder } from '../authentication/security-context-holder';
import { Gate } from '../chain/gate';
import { RouteAccess } from '../chain/route-access';
import { guardFastify } from './fastify-guard';
import { honoGuard } from './hono-guard';
import { endpointAuthorizer, managementGuard } from './management-guard';
import { describeSecurity } from './open-api';
import { actuator, web, webflux } from './peers';

// Each inner class names types of its peer, so it is declared only once that is known to be in use. A web application
// whose stack is neither of ours fails to load the peer, and so does not start unguarded.

/** Before whatever an application can name, since what runs earlier could answer unguarded. */
const FIRST = Ordered.HIGHEST_PRECEDENCE - 1;

@Configuration({ proxyBeanMethods: false })
@ConditionalOnWebApplication('servlet')
@Import(() => fastifyConfiguration())
export class FastifySecuritySupport {}

@Configuration({ proxyBeanMethods: false })
@ConditionalOnWebApplication('reactive')
@Import(() => honoConfiguration())
export class HonoSecuritySupport {}

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-actuator')
@Import(() => actuatorConfiguration())
export class ActuatorSecuritySupport {}

function fastifyConfiguration(): AbstractClass {
  const peer = web();

  @Configuration({ proxyBeanMethods: false })
  class FastifySecurityConfiguration {
    @Bean({ type: peer.FastifyCustomizer, inject: [Gate, RouteAccess] })
    @Order(FIRST)
    @Role('infrastructure')
    securityFastifyGuard(gate: Gate, access: RouteAccess): FastifyCustomizer {
      return new (class SecurityGuard extends peer.FastifyCustomizer {
        customize: FastifyCustomizer['customize'] = (app) => {
          guardFastify(app, gate, access);
          app.addHook('onReady', (done) => done(void access.check(true)));
        };
      })();
    }

    @Bean({ type: peer.OpenApiCustomizer, inject: [Gate, RouteAccess] })
    @Order(FIRST)
    @Role('infrastructure')
    securityOpenApiCustomizer(gate: Gate, access: RouteAccess): OpenApiCustomizer {
      return new (class SecuritySchemes extends peer.OpenApiCustomizer {
        customize: OpenApiCustomizer['customize'] = (document, operations) =>
          describeSecurity(document, operations, gate, access);
      })();
    }
  }
  return FastifySecurityConfiguration;
}

function honoConfiguration(): AbstractClass {
  const peer = webflux();

  @Configuration({ proxyBeanMethods: false })
  class HonoSecurityConfiguration {
    @Bean({ type: peer.WebFilter, inject: [ApplicationContext, Gate, RouteAccess] })
    @Order(FIRST)
    @Role('infrastructure')
    securityWebFilter(context: ApplicationContext, gate: Gate, access: RouteAccess): WebFilter {
      return new (class SecurityGuard extends peer.WebFilter {
        filter = honoGuard(gate, access);

        afterSingletonsInstantiated(): void {
          const factory = context.getBeanFactory();
          const isBuiltIn = (name: string): boolean =>
            context.containsBeanDefinition(name) && factory.getBeanDefinition(name).role === 'infrastructure';
          const own = context.getBeanNamesForType(peer.HttpHandler).find((name) => !isBuiltIn(name));
          if (own)
            throw misconfigured(
              `The HttpHandler "${own}" would serve requests unguarded.`,
              'Declare Hono routers in its place.',
            );
          access.check(false);
        }
      })();
    }
  }
  return HonoSecurityConfiguration;
}

function actuatorConfiguration(): AbstractClass {
  const peer = actuator();

  @Configuration({ proxyBeanMethods: false })
  class ActuatorSecurityConfiguration {
    @Bean({ type: peer.ManagementServerFilter, inject: [Gate] })
    @Order(FIRST)
    @Role('infrastructure')
    securityManagementFilter(gate: Gate): ManagementServerFilter {
      return new (class SecurityGuard extends peer.ManagementServerFilter {
        filter = managementGuard(gate);
      })();
    }

    @Bean({ type: peer.EndpointAuthorizer, inject: [SecurityContextHolder, Environment] })
    @ConditionalOnMissingBean()
    @Role('infrastructure')
    securityEndpointAuthorizer(holder: SecurityContextHolder, environment: Environment): EndpointAuthorizer {
      return Object.setPrototypeOf(
        endpointAuthorizer(holder, environment),
        peer.EndpointAuthorizer.prototype,
      ) as EndpointAuthorizer;
    }
  }
  return ActuatorSecurityConfiguration;
}
