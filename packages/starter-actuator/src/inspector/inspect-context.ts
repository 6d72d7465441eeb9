import path from 'node:path';
import { AutoConfiguration } from '@vernal/boot';
import type { ApplicationContext, BeanRecord, StartupRecord } from '@vernal/boot';
import { PropertyValues } from '../insight/property-values';
import { inspectProperties } from './inspect-properties';
import { inspectRoutes } from './inspect-routes';
import type { InspectedBean, InspectedStep, Inspection } from './inspection';
import { Places } from './places';
import { INSTANTIATE, timelineOf } from './timeline';

/** Options of {@link inspectContext}. */
export interface InspectOptions {
  /** Shows the values of properties. Secrets stay masked. */
  readonly showValues?: boolean;
}

/** Describes a context as plain data: one that is running, one that has closed, or one that was only checked. */
export function inspectContext(context: ApplicationContext, { showValues = false }: InspectOptions = {}): Inspection {
  const record = context.getStartupRecord();
  const root = context.getResourceLoader().applicationRoot;
  const places = new Places(root);
  const shorten = (text: string): string => text.replaceAll(root + path.sep, '');
  const steps = timelineOf(record).map((step) =>
    step.subject && !step.bean ? { ...step, subject: places.describeFile(step.subject) } : step,
  );
  return {
    name: context.getId(),
    profiles: context.getEnvironment().getActiveProfiles(),
    isStarted: steps.some(({ name }) => name === 'spring.context.singletons'),
    showsValues: showValues,
    beans: inspectBeans(context, record, steps, places),
    steps,
    conditions: record.conditions.map(({ source, place, matched, outcomes }) => ({
      source,
      place: place && places.describe(place),
      matched,
      outcomes: outcomes.map((outcome) => ({ ...outcome, message: shorten(outcome.message) })),
    })),
    properties: inspectProperties(new PropertyValues(context, showValues), shorten),
    ...inspectRoutes(context),
  };
}

function inspectBeans(
  context: ApplicationContext,
  record: StartupRecord,
  steps: InspectedStep[],
  places: Places,
): InspectedBean[] {
  const creations = steps.filter(({ name }) => name === INSTANTIATE);
  const ownTimes = new Map(creations.toReversed().map(({ bean, ownMs }) => [bean, ownMs]));
  const ranks = new Map(readyOrder(record).map((name, index) => [name, index + 1]));
  const matches = new Map(record.conditions.map(({ source, matched }, index) => [matched && source, index]));

  return record.beans.map((bean) => {
    const { name, aliases, type, scope, role, place, dependencies } = bean;
    const { owner, factory, isAutoConfigured } = declarationOf(context, bean);
    return {
      name,
      aliases,
      type,
      scope,
      isLibrary:
        role === 'infrastructure' || isAutoConfigured || (place !== undefined && places.isInLibrary(place.file)),
      place: place && places.describe(place),
      factory,
      dependencies,
      order: ranks.get(name),
      ownMs: ownTimes.get(name),
      conditions: [owner, factory].flatMap((source) => (source ? (matches.get(source) ?? []) : [])),
    };
  });
}

/** A context that has closed has forgotten its singletons, and its steps still tell. */
function readyOrder({ steps, beans }: StartupRecord): string[] {
  const singletons = new Set(beans.filter(({ scope }) => scope === 'singleton').map(({ name }) => name));
  const ended = steps.filter(({ name, end }) => name === INSTANTIATE && end !== undefined);
  const names = ended.sort((a, b) => a.end! - b.end! || b.id - a.id).map(({ tags }) => tags.beanName!);
  return [...new Set(names)].filter((name) => singletons.has(name));
}

function declarationOf(
  context: ApplicationContext,
  { name, type }: BeanRecord,
): { owner?: string; factory?: string; isAutoConfigured: boolean } {
  if (!context.containsBeanDefinition(name)) return { isAutoConfigured: false };
  const beans = context.getBeanFactory();
  const { beanClass, factoryBean, factoryMethod } = beans.getMergedBeanDefinition(name);
  const owner = (factoryBean === undefined ? beanClass : beans.getType(factoryBean))?.name ?? type;
  return {
    owner,
    factory: factoryMethod && `${owner}.${factoryMethod}()`,
    isAutoConfigured: beans.findAnnotationOnBean(factoryBean ?? name, AutoConfiguration) !== undefined,
  };
}
