import type ts from 'typescript';
import { isStereotype } from './erased-dependencies';
import type { Finding, Types } from './types';

/** starter-web finds these by their methods. */
const FOUND_BY_METHODS = [
  'WebMvcConfigurer',
  'HandlerInterceptor',
  'ResponseBodyAdvice',
  'HandlerMethodArgumentResolver',
  'WebSocketHandler',
];

/** Components that implement an abstract class, as they would Spring's interface, and so are not found by it. */
export function* erasedImplements(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  const { ts, checker } = types;
  const clause = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  if (!clause || !ts.getDecorators(declaration)?.some(({ expression }) => isStereotype(types, expression))) return;

  // A mixin gives an intersection, and a generic class has its bases where it is declared.
  const lineageOf = (type: ts.Type): ts.Type[] =>
    type.isIntersection()
      ? type.types.flatMap(lineageOf)
      : [type, ...(((type as Partial<ts.TypeReference>).target ?? type).getBaseTypes() ?? []).flatMap(lineageOf)];
  const declaredAs = (symbol: ts.Symbol | undefined): ts.Type[] =>
    symbol ? lineageOf(checker.getDeclaredTypeOfSymbol(symbol)) : [];
  const lineage = lineageOf(checker.getTypeAtLocation(declaration));
  const listed = lineage
    .flatMap((type) => type.getSymbol()?.declarations ?? [])
    .flatMap((owner) => types.decoratorsOf(owner))
    .flatMap(({ name, args }) => (name === 'Implements' ? args : []))
    .flatMap((argument) => declaredAs(types.symbolAt(argument)));
  const found = new Set([...lineage, ...listed].map((type) => type.getSymbol()));

  for (const { expression } of clause.types) {
    const symbol = types.symbolAt(expression);
    const base = symbol?.valueDeclaration;
    if (!base || !(ts.getCombinedModifierFlags(base) & ts.ModifierFlags.Abstract) || found.has(symbol)) continue;
    if (types.useOf(expression).isOurs && FOUND_BY_METHODS.includes(symbol.name)) continue;
    yield {
      code: 'IMPLEMENTS_ERASED',
      node: expression,
      description: `${declaration.name?.text ?? 'A class'} implements ${symbol.name}, which leaves nothing at run time, so its bean is not found as one.`,
      action: `Write \`extends ${symbol.name}\`, or add @Implements(${symbol.name}).`,
    };
  }
}
