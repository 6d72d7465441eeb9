import type ts from 'typescript';
import { nameOf, type Finding, type Types } from './types';

/** `@Bean` methods whose bean cannot be found by its type before it is made. */
export function* untypedBeans(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  const { ts, checker } = types;
  for (const method of declaration.members.filter(ts.isMethodDeclaration)) {
    const use = types.find(method, 'Bean');
    if (!use || types.option(use, 'type') || types.option(use, 'autowireCandidate')) continue;
    const isName = (arg: ts.Expression): boolean => types.isText(types.itemOf(types.typeOf(arg)) ?? types.typeOf(arg));
    if (use.args.some((arg) => !types.isOptions(arg) && !isName(arg))) continue;
    if (types.find(method, 'Implements', 'ConfigurationPropertiesBinding')) continue;

    const returned = checker.getSignatureFromDeclaration(method)!.getReturnType();
    const awaited = checker.getAwaitedType(returned) ?? returned;
    const made = checker.getNonNullableType(awaited);
    // These are found by their names, and the start reports a method that returns nothing.
    if (types.isPrimitive(made) || types.itemOf(made) || made.flags & (ts.TypeFlags.Void | ts.TypeFlags.Never))
      continue;
    const erasure =
      awaited === returned
        ? types.erasureOf(method.type)?.replace(/^has (the|no written) type/, 'has $1 result type')
        : 'returns a promise, which does not know its type at run time';
    if (!erasure) continue;

    const name = made.getSymbol()?.name;
    yield {
      code: 'BEAN_TYPE_ERASED',
      node: method.name,
      description: `The @Bean method ${nameOf(method)} ${erasure}, so injection by type and conditions cannot see its bean.`,
      action: types.isClass(made)
        ? `Write @Bean({ type: ${name} }).`
        : `Declare const TOKEN = token<${types.show(made)}>('${method.name.getText()}') and write @Bean({ type: TOKEN }).`,
    };
  }
}
