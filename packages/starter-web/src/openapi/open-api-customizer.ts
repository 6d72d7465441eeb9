import type { HandlerMethod } from '../routes/handler-method';

/** An OpenAPI 3.1 document, to be changed in place. */
export interface OpenApiDocument {
  [member: string]: unknown;
  info: { title: string; version: string; [member: string]: unknown };
  paths: Record<string, Record<string, Record<string, unknown>>>;
  components: {
    schemas: Record<string, object>;
    securitySchemes: Record<string, object>;
    [kind: string]: Record<string, object>;
  };
  security?: Record<string, readonly string[]>[];
}

/** An operation of the document that a controller answers. */
export interface DocumentedOperation {
  /** Its key in `paths`, which begins with the context path. */
  readonly path: string;
  /** Such as `GET`. */
  readonly method: string;
  /** Several, if conditions such as `consumes` choose among them. */
  readonly handlers: readonly HandlerMethod[];
  readonly operation: Record<string, unknown>;
}

/** A bean that adds to the OpenAPI document, such as security schemes. Several run in `@Order`. */
export abstract class OpenApiCustomizer {
  declare private readonly extendOpenApiCustomizer: never;

  abstract customize(document: OpenApiDocument, operations: readonly DocumentedOperation[]): void;
}
