import type { Route } from '../routes/route';
import { invalidHandler, nameOf } from '../routes/handler-method';
import { JsonSchemas, PROBLEM } from './json-schemas';
import type { DocumentedOperation, OpenApiCustomizer, OpenApiDocument } from './open-api-customizer';
import { describeOperation, mergeOperations, type Operation } from './operations';
import { variableNames } from './parameters';

const VARIABLE = /\{([^}]*)\}/g;

/** Adds the controllers' operations to a document that has those of the plugins, and lets the customizers edit it. */
export function completeDocument(
  base: Partial<OpenApiDocument>,
  routes: readonly Route[],
  contextPath: string,
  editors: readonly OpenApiCustomizer[],
): OpenApiDocument {
  const schemas = new JsonSchemas();
  // Paths that differ only in the names of variables are one, and the first gives the names.
  const templates = new Map(Object.keys(base.paths ?? {}).map((path) => [path.replace(VARIABLE, '{}'), path]));
  const groups = new Map<string, { path: string; method: string; routes: Route[]; operation: Operation }>();
  for (const route of routes.filter(({ aliasOf, operation }) => !aliasOf && !operation.hidden)) {
    const [shape, own] = [contextPath + route.pattern.render(() => '{}'), variableNames(route)];
    if (!templates.has(shape))
      templates.set(
        shape,
        shape.replace(VARIABLE, () => `{${own.shift()}}`),
      );
    const path = templates.get(shape)!;
    const operation = describeOperation(
      route,
      Array.from(path.matchAll(VARIABLE), ([, name]) => name!),
      schemas,
    );
    for (const method of route.methods) {
      const earlier = groups.get(`${method} ${path}`);
      const own = method === 'GET' || method === 'HEAD' ? { ...operation, requestBody: undefined } : operation;
      groups.set(`${method} ${path}`, {
        path,
        method,
        routes: [...(earlier?.routes ?? []), route],
        operation: earlier ? mergeOperations(earlier.operation, own) : own,
      });
    }
  }

  const listed = [...groups.values()];
  const known = { ProblemDetail: PROBLEM, ...base.components?.schemas };
  const finished = schemas.components.finish(
    listed.map(({ operation }) => operation),
    Object.keys(known),
  );
  const paths = { ...base.paths };
  const ids = operationIds(
    listed.map(({ routes: [first] }) => first!),
    paths,
  );
  const operations = listed.map(({ path, method, routes: own }, at): DocumentedOperation => {
    const operation = { operationId: ids[at], ...finished.users[at] };
    paths[path] = { ...paths[path], [method.toLowerCase()]: operation };
    return { path, method, handlers: own.map(({ handler }) => handler), operation };
  });
  const components = {
    securitySchemes: {},
    ...base.components,
    schemas: { ...structuredClone(known), ...finished.schemas },
  };
  const document = { ...base, paths, components } as OpenApiDocument;
  for (const editor of editors) editor.customize(document, operations);
  for (const route of listed.flatMap((group) => group.routes)) refuseUnknownSchemes(route, document);
  // With an empty list, Swagger UI would offer to sign in to nothing.
  if (Object.keys(components.securitySchemes).length === 0) Reflect.deleteProperty(components, 'securitySchemes');
  return document;
}

/** An id that a mapping gives is kept. The others are the methods' names, numbered where they repeat. */
function operationIds(routes: readonly Route[], others: OpenApiDocument['paths']): string[] {
  const taken = new Set(
    Object.values(others).flatMap((item) => Object.values(item).map(({ operationId }) => operationId)),
  );
  const owners = new Map<string, Route>();
  for (const route of routes) {
    const { operationId } = route.operation;
    const owner = owners.get(operationId!);
    if (owner && owner.handler !== route.handler) {
      throw invalidHandler(
        route.handler,
        `has the operationId "${operationId}", as ${nameOf(owner.handler)} does.`,
        'Change one of the two.',
      );
    }
    if (operationId) owners.set(operationId, route);
  }
  return routes.map(({ operation: { operationId }, handler }) => {
    const stem = operationId ?? String(handler.methodName);
    let id = stem;
    for (let count = 1; taken.has(id) || (id !== operationId && owners.has(id)); count++) id = `${stem}_${count}`;
    taken.add(id);
    return id;
  });
}

function refuseUnknownSchemes({ handler, operation: { security = [] } }: Route, { components }: OpenApiDocument): void {
  const names = [security].flat().flatMap((each) => (typeof each === 'string' ? each : Object.keys(each)));
  const unknown = names.find((name) => !(name in components.securitySchemes));
  if (unknown === undefined) return;
  const action = `Declare it in an OpenApiCustomizer, as in document.components.securitySchemes.${unknown} = { type: 'http', scheme: 'bearer' }.`;
  throw invalidHandler(
    handler,
    `names the security scheme "${unknown}", which the OpenAPI document does not have.`,
    action,
  );
}
