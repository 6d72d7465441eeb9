import path from 'node:path';
import { hasModule } from '../manifests/installation';
import { installationOf, SpringFactories } from '../manifests/spring-factories';
import { allOf, defineCondition, expectTexts, type ConditionDecorator } from './define-condition';

type Modules = [module: string, ...others: string[]];

/** Matches when each module can be imported. None is loaded, so load it inside the `@Bean` method. */
export const ConditionalOnModule = moduleCondition('ConditionalOnModule', true);

/** Matches when none of the modules can be imported. */
export const ConditionalOnMissingModule = moduleCondition('ConditionalOnMissingModule', false);

function moduleCondition(name: string, isWanted: boolean): ConditionDecorator<Modules> {
  return defineCondition<Modules>(name, (modules, { beanFactory, resourceLoader }, { place }) =>
    allOf(modules, (module) => {
      expectTexts([module], "('pg', 'kysely')");
      const factories = beanFactory.getBeanProvider(SpringFactories).getIfAvailable();
      const isThere =
        (factories && installationOf(factories).hasModule(module, place?.file)) ??
        hasModule(module, [...(place ? [path.dirname(place.file)] : []), resourceLoader.applicationRoot]);
      return { match: isThere === isWanted, message: `${module} is ${isThere ? '' : 'not '}installed` };
    }),
  );
}
