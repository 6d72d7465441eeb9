import { ContextRefreshedEvent, createDecorator, findAnnotation, getAnnotations, Import } from '@vernal/context';
import type { AbstractClass, ApplicationContext, BeanDefinitionRegistry } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { Container, isClass, type BeanEntry } from '@vernal/core/internal';
import { anyClassIsIntercepted, Intercepted } from './advice/advice-decorator';
import { Aspect } from './advice/aspect';
import { asyncProblems, registerDefaultExecutor } from './async/executors';
import { aspectAdvisors, type Findings } from './weaving/aspect-advisors';
import { createAdviceFirst } from './weaving/creation-order';
import { decoratorProblems } from './weaving/decorator-advisors';
import { warnOfHiddenAspects, warnOfIdleAdvice } from './weaving/idle-advice';
import { Weaver } from './weaving/weaver';

const enabled = new WeakSet<ApplicationContext>();

/** Switches advice on for a context. Boot finds it through this package's manifest. */
export class AopInitializer {
  initialize(context: ApplicationContext): void {
    if (enabled.has(context)) return;
    enabled.add(context);
    const findings: Findings = { problems: [], warn: (message, place) => partsOf(context).warn(message, place) };
    context.addBeanFactoryPostProcessor({ postProcessBeanFactory: () => weaveIfNeeded(context, findings) });
    context.addStartupCheck(() => findings.problems);
  }
}

const enabler = {
  registerBeanDefinitions(_importing: unknown, registry: BeanDefinitionRegistry): void {
    new AopInitializer().initialize(registry as ApplicationContext);
  },
};

/** Switches aspects and advice decorators on in a plain context. Under boot they are on already. */
export const EnableAspectJAutoProxy = createDecorator({
  name: 'EnableAspectJAutoProxy',
  on: ['class'],
  composes: () => [Import(enabler)],
});

/** Spring's name for switching `@Async` on, which takes no more than advice does. */
export const EnableAsync = createDecorator({ name: 'EnableAsync', on: ['class'], composes: () => [Import(enabler)] });

/** Any post-processor costs the factory its shortcuts, so a context with nothing to advise gets none. */
function weaveIfNeeded(context: ApplicationContext, findings: Findings): void {
  registerDefaultExecutor(context);
  const factory = context.getBeanFactory();
  const { registry, planner, lookups, singletons, host, processors } = Container.of(factory);
  const entries = registry.entries().filter(({ definition }) => !definition.abstract);
  const usesAspects = context.getEnvironment().getProperty('spring.aop.auto', Boolean, true);
  const aspects = entries.flatMap((entry) => {
    const type = usesAspects ? declaredClass(entry) : undefined;
    return type && findAnnotation(type, Aspect) ? aspectAdvisors(entry, type, findings, { singletons, lookups }) : [];
  });
  if (usesAspects)
    onceBeansAreKnown(context, () => warnOfHiddenAspects(entries.filter(isMadeByFactory), findings, singletons));
  if (aspects.length === 0 && !anyClassIsIntercepted()) return;

  const beans = entries.filter(({ kind, definition }) => kind === 'defined' && definition.role !== 'infrastructure');
  const types = new Set(beans.flatMap((entry) => declaredClass(entry) ?? []));
  const intercepted = [...types].filter((type) => getAnnotations(type, Intercepted).length > 0);
  if (aspects.length === 0 && intercepted.length === 0 && !beans.some(mayHideClass)) return;

  const weaver = new Weaver({ registry, planner, lookups, host, processors }, aspects);
  factory.addBeanPostProcessor(weaver);
  for (const type of intercepted)
    findings.problems.push(...decoratorProblems({ planner, lookups }, type), ...asyncProblems(context, type));
  const needs = new Map<BeanEntry, Set<string>>();
  for (const entry of beans) {
    const type = declaredClass(entry);
    if (singletons.has(entry)) weaver.postProcessAfterInstantiation(singletons.instanceOf(entry), entry.name);
    if (singletons.has(entry) || entry.defect || (type && findAnnotation(type, Aspect))) continue;
    const advisors = type ? weaver.matchesOf(type, entry.name).flatMap((match) => match.advisors) : [];
    const possible = isMadeByFactory(entry) ? [...advisors, ...aspects] : advisors;
    needs.set(entry, new Set(possible.flatMap((advisor) => advisor.needs())));
  }
  createAdviceFirst(factory, needs);
  if (weaver.unmatched.size > 0)
    onceBeansAreKnown(context, () =>
      warnOfIdleAdvice(
        aspects.filter((advisor) => weaver.unmatched.has(advisor)),
        beans,
        findings,
        registry,
      ),
    );
}

/** A factory may make a subclass of what it declares, so that is after the start, if there is to be one. */
function onceBeansAreKnown(context: ApplicationContext, callback: () => void): void {
  context.addStartupCheck((_context, { onlyChecks }) => {
    if (onlyChecks) callback();
    return [];
  });
  const remove = context.addApplicationListener({
    eventType: ContextRefreshedEvent,
    onApplicationEvent() {
      remove();
      callback();
    },
  });
}

function declaredClass({ type }: BeanEntry): AbstractClass | undefined {
  return isClass(type) ? type : undefined;
}

function isMadeByFactory({ definition, isFactoryBean }: BeanEntry): boolean {
  return isFactoryBean || definition.factory !== undefined || definition.factoryMethod !== undefined;
}

/** A factory may return a subclass of what it declares, and literal values may hold inner beans. */
function mayHideClass(entry: BeanEntry): boolean {
  return isMadeByFactory(entry) || entry.definition.args !== undefined || entry.definition.properties !== undefined;
}
