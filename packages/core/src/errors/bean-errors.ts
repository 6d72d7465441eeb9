import { describePlace, type Place } from './place';
import { VernalError, type Detail, type Problem } from './vernal-error';

/** A bean as errors speak of it. */
export interface BeanSubject {
  readonly name: string;
  readonly label: string;
  readonly place: Place | undefined;
}

export function describeSubject({ label, place }: BeanSubject): string {
  return place ? `${label} (${describePlace(place)})` : label;
}

/** `A -> B -> C`. The middle of a long chain is left out. */
export function describeChain(chain: readonly BeanSubject[]): string {
  const labels = (part: readonly BeanSubject[]): string[] => part.map(({ label }) => label);
  if (chain.length <= 10) return labels(chain).join(' -> ');
  return [...labels(chain.slice(0, 4)), `(${chain.length - 8} more)`, ...labels(chain.slice(-4))].join(' -> ');
}

/** What was asked for: a type, a name, or both. */
export interface Wanted {
  readonly type?: { readonly name: string };
  readonly name?: string;
}

export function describeWanted({ type, name }: Wanted): string {
  if (name === undefined) return type?.name || 'an anonymous class';
  return `${type ? type.name : 'a bean'} named "${name}"`;
}

/** No bean matches. */
export class NoSuchBeanDefinitionError extends VernalError {
  readonly beanName: string | undefined;
  readonly beanType: Wanted['type'];

  constructor(wanted: Wanted, problem: Partial<Problem> = {}) {
    super({ code: 'BEAN_MISSING', description: `Nothing provides ${describeWanted(wanted)}.`, ...problem });
    this.beanName = wanted.name;
    this.beanType = wanted.type;
  }
}

/** Several beans match, and none of them wins. */
export class NoUniqueBeanDefinitionError extends NoSuchBeanDefinitionError {
  readonly beanNamesFound: readonly string[];

  constructor(wanted: Wanted, found: readonly BeanSubject[], tie?: string) {
    const shown = found.slice(0, 20).map(({ name, place }) => describeSubject({ name, place, label: `"${name}"` }));
    super(wanted, {
      code: 'BEAN_AMBIGUOUS',
      description: `${found.length} beans match ${describeWanted(wanted)}${tie ? `, and each ${tie}` : ''}.`,
      details: [['Found', shown.join('\n')]],
      action: tie
        ? 'Leave that to one of them, or ask for one by name.'
        : `Mark one @Primary, ask for one with @Qualifier('${found[0]!.name}') or named(), or take them all with all().`,
    });
    this.beanNamesFound = found.map(({ name }) => name);
  }
}

/** The bean exists, but is not what the caller said it would be. */
export class BeanNotOfRequiredTypeError extends VernalError {
  readonly beanName: string;

  constructor(
    bean: BeanSubject,
    readonly requiredType: { readonly name: string },
    readonly actualType: string,
  ) {
    super({
      code: 'BEAN_WRONG_TYPE',
      description: `The bean "${bean.name}" is ${actualType}, not ${requiredType.name}.`,
      place: bean.place,
      action: `Ask for the type that it has, or add @Implements(${requiredType.name}) to it.`,
    });
    this.beanName = bean.name;
  }
}

/** `&name` asks for a `FactoryBean`, and the bean is none. */
export class BeanIsNotAFactoryError extends VernalError {
  constructor(readonly beanName: string) {
    super({
      code: 'BEAN_NOT_A_FACTORY',
      description: `"&${beanName}" asks for a FactoryBean, and "${beanName}" is an ordinary bean.`,
      action: 'Leave the "&" out.',
    });
  }
}

/** A synchronous lookup met a bean whose set-up has to wait. The set-up goes on, and `getBeanAsync` joins it. */
export class BeanNotReadyError extends VernalError {
  constructor(
    readonly beanName: string,
    details: readonly Detail[],
    action = "Inject it as a parameter, or await getBeanAsync() or a provider's getObjectAsync().",
  ) {
    super({
      code: 'BEAN_NOT_READY',
      description: `The bean "${beanName}" has to be waited for, which a synchronous lookup cannot do.`,
      details,
      action,
    });
  }
}
