import type { ApplicationContext } from '@vernal/boot';
import type { InspectedRoute } from './inspection';

/** By its name, since the command line brings an actuator of its own, whose classes the application does not know. */
const ACCESS = 'securityRouteAccess';

/** The routes with who may call them, from the security starter of a context that has made its beans. */
export function inspectRoutes(context: ApplicationContext): { routes?: InspectedRoute[] } {
  if (!context.isActive() || !context.getBeanFactory().getSingletonNames().includes(ACCESS)) return {};
  return { routes: context.getBean<{ list(): InspectedRoute[] }>(ACCESS).list() };
}
