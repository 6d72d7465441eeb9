import { createDecorator } from '@vernal/boot';

/** Which pages of other origins may call a route. Origins may hold `${…}` placeholders. */
export interface CrossOriginOptions {
  /** By default every origin, unless there are patterns or a wider policy lists some. */
  readonly origins?: string | readonly string[];
  /** Such as `https://*.example.com` or `http://localhost:[3000,5173]`. */
  readonly originPatterns?: string | readonly string[];
  /** By default the verbs of the mapping. */
  readonly methods?: string | readonly string[];
  /** By default all. */
  readonly allowedHeaders?: string | readonly string[];
  readonly exposedHeaders?: string | readonly string[];
  /** Lets a page send cookies. The origins must then be named. */
  readonly allowCredentials?: boolean;
  /** How many seconds a browser keeps a preflight. By default 1800. */
  readonly maxAge?: number;
}

/** Lets pages of other origins call a controller or a method. It adds to any wider policy. */
export const CrossOrigin = createDecorator({
  name: 'CrossOrigin',
  on: ['class', 'method'],
  attributes: (given: CrossOriginOptions | string | readonly string[] = {}): CrossOriginOptions =>
    typeof given === 'string' || Array.isArray(given) ? { origins: given as string } : (given as CrossOriginOptions),
});
