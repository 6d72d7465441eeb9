import { VernalError, type Environment } from '@vernal/boot';
import { PROBES, type Indicator } from './built-in-indicators';

/** The indicators that are switched on, by the names of their components, in alphabetical order. */
export function healthComponents(
  builtIn: Readonly<Record<string, Indicator>>,
  beans: ReadonlyMap<string, Indicator>,
  environment: Environment,
): Map<string, Indicator> {
  const isOn = (name: string, otherwise: boolean): boolean =>
    environment.getProperty(`management.health.${name}.enabled`, Boolean, otherwise);
  const isOnByDefault = isOn('defaults', true);
  const components = new Map(Object.entries(builtIn).filter(([name]) => isOn(name, isOnByDefault || isProbe(name))));

  const beanNames = new Map<string, string>();
  for (const [beanName, indicator] of beans) {
    const name = beanName.replace(/(?<=.)Health(Indicator|Contributor)$/i, '');
    if (beanNames.has(name)) {
      throw new VernalError({
        code: 'HEALTH_NAME_TAKEN',
        description: `The beans "${beanNames.get(name)}" and "${beanName}" both report the component "${name}".`,
        action: 'Rename one of them.',
      });
    }
    beanNames.set(name, beanName);
    if (isOn(name, true)) components.set(name, indicator);
  }
  return new Map([...components].sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function isProbe(component: string): boolean {
  return Object.values(PROBES).includes(component);
}
