import path from 'node:path';
import type { AnnotationMetadata, ConditionContext, ConditionOutcome } from '@vernal/context';
import { hasModule } from '../manifests/installation';
import { installationOf, SpringFactories } from '../manifests/spring-factories';
import { allOf, defineCondition, expectTexts } from './define-condition';

type Modules = [module: string, ...others: string[]];

/** Matches when each module can be imported. None is loaded, so load it inside the `@Bean` method. */
export const ConditionalOnModule = defineCondition<Modules>('ConditionalOnModule', (modules, context, metadata) =>
  allOf(modules.map((module) => outcome(module, true, context, metadata))),
);

/** Matches when none of the modules can be imported. */
export const ConditionalOnMissingModule = defineCondition<Modules>(
  'ConditionalOnMissingModule',
  (modules, context, metadata) => allOf(modules.map((module) => outcome(module, false, context, metadata))),
);

function outcome(
  module: string,
  wanted: boolean,
  { beanFactory, resourceLoader }: ConditionContext,
  { place }: AnnotationMetadata,
): ConditionOutcome {
  expectTexts([module], "('pg', 'kysely')");
  const factories = beanFactory.getBeanProvider(SpringFactories).getIfAvailable();
  const isThere =
    (factories && installationOf(factories).hasModule(module, place?.file)) ??
    hasModule(module, [...(place ? [path.dirname(place.file)] : []), resourceLoader.applicationRoot]);
  return { match: isThere === wanted, message: `${module} is ${isThere ? '' : 'not '}installed` };
}
