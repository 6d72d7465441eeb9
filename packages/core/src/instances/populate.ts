import { callAnnotated, classModel, type ClassModel } from '../metadata/class-model';
import type { BeanEntry } from '../definitions/bean-entry';
import type { Creation } from './creation';
import { completed, settled, type Step } from './step';
import { BeanInitializationError } from '../errors/creation-errors';
import { classOf, isObject, type Members } from '../metadata/class';
import { memberNeeds, propertyNeed } from '../plans/creation-plan';
import { autowiredProperties, unsetProperties } from './autowire-properties';
import { propertyAt } from './property-path';

type Properties = Record<string, unknown>;

/** Most beans have nothing for `populate` to do, and are spared its step. */
export function needsPopulating({ definition, home }: BeanEntry, bean: unknown): boolean {
  const { members, required } = classModel(classOf(bean));
  const { postProcessAfterInstantiation: vetoes, postProcessProperties: editors } = home.hooks;
  const isConfigured =
    definition.properties ?? definition.autowire ?? definition.requiredProperties ?? definition.customizers;
  return isConfigured !== undefined || members.length + required.length + vetoes.length + editors.length > 0;
}

/** Injects a bean's decorated members, then applies its definition's properties and customizers. */
export function* populate(creation: Creation, bean: unknown): Step<void> {
  const { definition, home, name } = creation.entry;
  const model = classModel(classOf(bean));
  const { postProcessAfterInstantiation: vetoes, postProcessProperties: editors } = home.hooks;
  creation.isPlain = false;

  for (const processor of definition.synthetic ? [] : vetoes) {
    creation.enterHook(processor, 'postProcessAfterInstantiation');
    if ((yield* settled(processor.postProcessAfterInstantiation(bean, name))) === false) return;
  }
  let properties: Properties = { ...definition.properties, ...autowiredProperties(creation.entry, bean, model) };
  for (const processor of editors) {
    creation.enterHook(processor, 'postProcessProperties');
    const edited = yield* settled(processor.postProcessProperties(properties, bean, name));
    if (edited === null) return;
    properties = (edited as Properties | undefined) ?? properties;
  }

  yield* injectMembers(creation, bean, model);
  checkRequired(creation, bean, model, properties);
  yield* applyProperties(creation, bean, properties);
  creation.phase = 'a customizer';
  for (const customize of definition.customizers ?? []) yield* completed(customize(bean as never, name), bean);
}

function* injectMembers(creation: Creation, bean: unknown, model: ClassModel): Step<void> {
  const { entry } = creation;
  for (const { member, needs } of memberNeeds(entry, model)) {
    const { annotation } = member;
    const { access, member: key } = annotation;
    creation.phase = `the injection of ${String(key)}`;
    if (annotation.target === 'method') {
      if (member.optional && needs.some(({ plan }) => plan.kind === 'absent')) continue;
      yield* completed(callAnnotated(bean, annotation, yield* entry.home.supplier.needs(creation, needs)), bean);
      continue;
    }
    const need = needs[0]!;
    const present = need.plan.kind !== 'value' ? undefined : access ? access.get?.(bean) : (bean as Members)[key];
    const value = yield* entry.home.supplier.need(creation, need, present);
    if (value === undefined) continue;
    if (access) access.set!(bean, value);
    else (bean as Members)[key] = value;
  }
}

function checkRequired(creation: Creation, bean: unknown, model: ClassModel, properties: Properties): void {
  const { requiredProperties: listed = [] } = creation.entry.definition;
  const required = new Set([
    ...model.required,
    ...(listed === 'all' ? unsetProperties(creation.entry, bean, model) : listed),
  ]);
  const lacking = [...required].filter(
    (name) => !Object.hasOwn(properties, name) && (bean as Members)[name] === undefined,
  );
  if (lacking.length > 0) throw new BeanInitializationError(creation.chain(), lacking);
}

function* applyProperties(creation: Creation, bean: unknown, properties: Properties): Step<void> {
  const { entry } = creation;
  for (const [path, literal] of Object.entries(properties)) {
    creation.phase = `the setting of ${path}`;
    const property = propertyAt(bean, path);
    const type = isObject(property.holder) ? classOf(property.holder) : undefined;
    const value = yield* entry.home.supplier.need(
      creation,
      propertyNeed(entry, type, property.key, literal),
      property.get(),
    );
    if (value !== undefined) yield* completed(property.set(value), property.holder);
  }
}
