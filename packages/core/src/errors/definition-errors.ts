import { describeSubject, type BeanSubject } from './bean-errors';
import { describePlace, type Place } from './place';
import { VernalError, type Problem } from './vernal-error';

/** A definition cannot be registered, or cannot be used as it stands. */
export class BeanDefinitionStoreError extends VernalError {
  constructor(
    readonly beanName: string,
    problem: Omit<Problem, 'code'> & { readonly code?: string },
  ) {
    super({ code: 'BEAN_DEFINITION_INVALID', ...problem });
  }
}

/** Two beans claim one name, and overriding is not switched on. */
export class BeanDefinitionOverrideError extends BeanDefinitionStoreError {
  constructor(
    name: string,
    first: BeanSubject | undefined,
    second:
      { readonly beanClass?: { name: string }; readonly type?: { name: string }; readonly place?: Place } | undefined,
  ) {
    const type = (second?.beanClass ?? second?.type)?.name ?? `"${name}"`;
    super(name, {
      code: 'BEAN_NAME_TAKEN',
      description: `Two beans are named "${name}".`,
      details: [
        ['First', first && describeSubject(first)],
        ['Second', second && (second.place ? `${type} (${describePlace(second.place)})` : type)],
      ],
      action: `Give one another name, as in @Component('other') or @Bean('other').\nTo let the second replace the first, set spring.main.allow-bean-definition-overriding=true.`,
    });
  }
}
