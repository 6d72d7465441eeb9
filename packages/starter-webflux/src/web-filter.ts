import type { Context } from 'hono';

/** A bean that stands before every router and endpoint, also outside the base path. Several run in `@Order`. */
export abstract class WebFilter {
  declare private readonly extendWebFilter: never;

  /** As Hono's middleware. */
  abstract filter(c: Context, next: () => Promise<void>): Promise<Response | void>;
}
