import type { ApplicationContext } from '@vernal/boot';

/** Spring Boot's frame around a report: one entry for the context, and one for each of its ancestors. */
export function perContext(context: ApplicationContext, report: (context: ApplicationContext) => object): object {
  const lineage = [context];
  for (let parent = context.getParent(); parent; parent = parent.getParent()) lineage.push(parent);
  // A parent and its child often have the same id.
  const ids = lineage.map((each, depth) =>
    lineage.slice(0, depth).some((other) => other.getId() === each.getId()) ? `${each.getId()}-${depth}` : each.getId(),
  );
  return {
    contexts: new Map(lineage.map((each, depth) => [ids[depth], { ...report(each), parentId: ids[depth + 1] }])),
  };
}
