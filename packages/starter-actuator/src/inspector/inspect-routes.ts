import { optional, RequestMappings, type ApplicationContext } from '@vernal/boot';
import type { InspectedRoute } from './inspection';

/** By its name, since the command line brings an actuator of its own, whose classes the application does not know. */
const ACCESS = 'securityRouteAccess';

/** The routes of a context that has made its beans. The security starter knows who may call them. */
export function inspectRoutes(context: ApplicationContext): { routes?: InspectedRoute[] } {
  if (!context.isActive()) return {};
  if (context.getBeanFactory().getSingletonNames().includes(ACCESS))
    return { routes: context.getBean<{ list(): InspectedRoute[] }>(ACCESS).list() };
  const mappings = context.getBeanProvider(optional(RequestMappings)).getObject();
  return mappings ? { routes: mappings.list().map((route) => ({ ...route, access: '' })) } : {};
}
