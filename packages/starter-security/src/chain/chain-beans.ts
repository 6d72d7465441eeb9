import { Bean, findAnnotation, getParameters, type AbstractClass, type ApplicationContext } from '@vernal/boot';
import { misconfigured } from '../authentication/errors';
import { HttpSecurity } from './http-security';
import { SecurityFilterChain } from './security-filter-chain';

/** A context's own chains, or else those of its parent. */
export function chainsInUse(
  context: ApplicationContext,
  found: ReadonlyMap<string, SecurityFilterChain>,
): SecurityFilterChain[] {
  // A method without a declared type is found only if it happens to have run, and its rules must not be passed over.
  for (const name of context.getBeanDefinitionNames()) {
    const isUntyped = [undefined, Object, Promise].includes(context.getType(name) as never);
    if (!found.has(name) && (isUntyped ? takesBuilder(context, name) : context.isTypeMatch(name, SecurityFilterChain)))
      throw misconfigured(
        `The bean "${name}" is a chain, and does not declare its type.`,
        'Write @Bean({ type: SecurityFilterChain }).',
      );
  }
  const own = [...found].filter(([name]) => context.containsLocalBean(name));
  return (own.length > 0 ? own : [...found]).map(([, chain]) => chain);
}

function takesBuilder(context: ApplicationContext, name: string): boolean {
  const factory = context.getBeanFactory();
  const { factoryBean, factoryMethod, beanClass } = factory.getMergedBeanDefinition(name);
  const owner = (factoryBean === undefined ? beanClass : factory.getType(factoryBean)) as AbstractClass | undefined;
  if (!owner || factoryMethod === undefined) return false;
  const { inject = [] } = (findAnnotation(owner, Bean, factoryMethod) ?? {}) as { inject?: readonly unknown[] };
  return [...inject, ...getParameters(owner, factoryMethod).map(({ type }) => type)].includes(HttpSecurity);
}
