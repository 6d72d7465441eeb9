/** A request to the management server. */
export interface ManagementRequest {
  readonly request: Request;
  /** `management.server.base-path`, such as `/manage`, or empty. */
  readonly basePath: string;
  readonly ip: string | undefined;
  /** The endpoint that will answer, if any. */
  readonly endpointId: string | undefined;
}

/** A bean that stands before every request to `management.server.port`. Several run in `@Order`. */
export abstract class ManagementServerFilter {
  declare private readonly extendManagementServerFilter: never;

  abstract filter(request: ManagementRequest, next: () => Promise<Response>): Promise<Response>;
}
