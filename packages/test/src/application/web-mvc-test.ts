import { VernalError, type AbstractClass } from '@vernal/boot';
import { startSlice, type Layer } from './slice';
import type { SpringBootTestOptions } from './spring-boot-test';
import type { TestApplication } from './test-application';

/** How a test wants its web slice started. */
export interface WebMvcTestOptions extends SpringBootTestOptions {
  readonly controllers: readonly AbstractClass[];
}

const WEB: Layer = {
  configurationKeys: ['WebSliceConfiguration'],
  packageKeys: ['WebApplicationType'],
  componentKeys: ['WebSliceComponent'],
  marks: [],
  // `implements` leaves no trace, so the web starter knows these parts by their methods.
  methods: [
    ...['preHandle', 'postHandle', 'afterCompletion', 'beforeBodyWrite', 'supportsParameter'],
    ...['addInterceptors', 'addCorsMappings', 'addArgumentResolvers', 'addFormatters', 'addResourceHandlers'],
  ],
  hint: 'A web slice leaves out services, properties classes and most starters.',
};

/**
 * Starts the web layer alone: the controllers named, and what the starters' manifests count as part of that layer,
 * such as controller advice. A bean that the slice leaves out is supplied with `replaceBean`.
 */
export async function webMvcTest(main: AbstractClass, options: WebMvcTestOptions): Promise<TestApplication> {
  const { controllers, imports = [], ...others } = options ?? {};
  if (!controllers?.length) {
    throw new VernalError({
      code: 'TEST_OPTION_INVALID',
      description: 'A web slice was given no controller.',
      action: 'Name some, as in webMvcTest(App, { controllers: [BookController] }).',
    });
  }
  return startSlice(main, { ...others, imports: [...controllers, ...imports] }, WEB);
}
