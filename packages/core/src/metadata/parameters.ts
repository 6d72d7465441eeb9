import { lineageOf, type AbstractClass, type Member } from './class';
import { emitted } from './emitted-types';
import { SourceText } from './source-text';

/** What can be known about a method's parameter at run time. */
export interface MethodParameter {
  /** Missing when it is destructured. A minifier changes it. */
  readonly name: string | undefined;
  /** The emitted type, else that of a literal default. Missing when neither says more than `Object`. */
  readonly type: AbstractClass | BigIntConstructor | undefined;
  readonly hasDefault: boolean;
}

/** Describes the parameters of an instance method, for a starter that supplies its arguments. */
export function getParameters(type: AbstractClass, method: Member): MethodParameter[] {
  const types = lineageOf(type).reduce<unknown[] | undefined>(
    (inherited, declaring) => emitted('design:paramtypes', declaring, method) ?? inherited,
    undefined,
  );
  const declared = SourceText.ofMethod(type, method)?.parameters ?? [];
  return declared.map(({ name, hasDefault, defaultType }, index) => {
    const known = types?.[index] === Object ? undefined : types?.[index];
    return { name, hasDefault, type: (known ?? defaultType) as MethodParameter['type'] };
  });
}
