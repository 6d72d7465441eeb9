import { compareRanks } from '../http/media-types';
import { conditionsKey, judge, type Asking } from './conditions';
import type { Route } from './route';

/** Whether a route answers a verb. One for GET answers HEAD too. */
export function answers({ methods }: Route, method: string): boolean {
  return (methods as readonly string[]).includes(method === 'HEAD' && !methods.includes('HEAD') ? 'GET' : method);
}

/**
 * The routes that the router cannot place by itself, each with all that may match the same request, itself included.
 * Those are the routes that may turn down a path which the router gives them. All others cost nothing.
 */
export function contestedRoutes(routes: readonly Route[]): Map<Route, Route[]> {
  const catchAlls = routes.filter(({ pattern }) => pattern.isOpenEnded);
  const heads = routes.filter(({ methods }) => methods.includes('HEAD'));
  const contested = new Map<Route, Route[]>();
  for (const route of routes) {
    const { pattern, methods } = route;
    const isRival = (other: Route): boolean =>
      other !== route &&
      pattern.overlaps(other.pattern) &&
      (methods.some((method) => answers(other, method)) || other.methods.some((method) => answers(route, method)));
    const mayDecline = conditionsKey(route) ? routes : pattern.segmentKeys.length > 0 ? catchAlls : [];
    const sharesHead =
      methods.includes('GET') && heads.some((head) => head !== route && head.pattern.shape === pattern.shape);
    if (pattern.isLoose || sharesHead || mayDecline.some(isRival)) {
      contested.set(
        route,
        routes.filter((other) => other === route || isRival(other)),
      );
    }
  }
  return contested;
}

/**
 * Of routes whose verb and path match, the one to take a request: the most specific path whose conditions hold, then
 * the most specific conditions, then the first. If all refuse, the one that came closest, which will say why.
 */
export function choose(matching: readonly Route[], method: string, asking: Asking): Route | undefined {
  if (matching.length < 2) return matching[0];
  const judged = matching.map((route) => {
    const { rank } = judge(route, asking);
    const isNamed = (route.methods as readonly string[]).includes(method);
    return { route, stage: rank[0]!, rank: [...rank, Number(!route.takesAnyVerb), Number(isNamed)] };
  });
  judged.sort((a, b) => b.stage - a.stage || a.route.pattern.compare(b.route.pattern) || compareRanks(b.rank, a.rank));
  return judged[0]!.route;
}
