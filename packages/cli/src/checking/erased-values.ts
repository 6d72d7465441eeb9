import type ts from 'typescript';
import { nameOf, parameterName, type Finding, type Types } from './types';

type Point = ts.ParameterDeclaration | ts.PropertyDeclaration;

/** Properties that will arrive as text, whatever their types say. */
export function* erasedProperties(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  const { ts } = types;
  const isBound = types.find(declaration, 'ConfigurationProperties') !== undefined;
  const points = declaration.members.flatMap((member): readonly Point[] => {
    if (ts.isPropertyDeclaration(member)) return [member];
    return ts.isConstructorDeclaration(member) || ts.isMethodDeclaration(member) ? member.parameters : [];
  });
  for (const point of points) {
    const subject = ts.isParameter(point) ? parameterName(point) : nameOf(point);
    const value = types.find(point, 'Value');
    // An expression gives a value of any type.
    if (value?.args.length === 1 && !value.args[0]!.getText().includes('#{'))
      yield* erasedValue(types, point, subject, (type) => `@Value(${value.args[0]!.getText()}, ${type})`);
    if (!isBound || ts.isParameter(point) || /^[_#]/.test(point.name.getText())) continue;
    if (ts.getCombinedModifierFlags(point) & (ts.ModifierFlags.Static | ts.ModifierFlags.Private)) continue;
    const isTyped = types
      .decoratorsOf(point)
      .some(
        (use) =>
          use.name !== 'Property' || ['type', 'listOf', 'setOf', 'mapOf'].some((name) => types.option(use, name)),
      );
    if (isTyped) continue;
    yield* erasedValue(types, point, subject, (type) => {
      const item = /^\[([^'"].*|\[.*)\]$/.exec(type)?.[1];
      const collection = types.typeOf(point).getSymbol()?.name.endsWith('Set') ? 'setOf' : 'listOf';
      return `@Property({ ${item ? `${collection}: ${item}` : `type: ${type}`} })`;
    });
  }
}

/** For a place that text is converted for: a list whose items stay text, or a choice that lets any value through. */
export function* erasedValue(
  types: Types,
  point: Point,
  subject: string,
  written: (type: string) => string,
): Generator<Finding> {
  if (!point.type) return;
  const type = types.typeOf(point);
  const item = types.itemOf(type);
  // A default list shows its type by its first item.
  if (item && point.initializer && !/^(\[\s*\]|new Set\b[^(]*\(\))$/.test(point.initializer.getText())) return;
  const choices = choicesOf(types, item ?? type);
  const name = choices ?? (item && runTimeName(types, item));
  if (!name) return;
  const outcome = choices ? 'any value will be let through' : 'its items will be strings';
  yield {
    code: 'VALUE_TYPE_ERASED',
    node: point.name,
    description: `${subject} has the type ${point.type.getText()}, which is not known at run time, so ${outcome}.`,
    action: `Write ${written(item ? `[${name}]` : name)}.`,
  };
}

function choicesOf(types: Types, type: ts.Type): string | undefined {
  if (!type.isUnion()) return undefined;
  if (type.flags & types.ts.TypeFlags.EnumLike) return type.getSymbol()?.name;
  const words = type.types.flatMap((part) => (part.isStringLiteral() ? [`'${part.value}'`] : []));
  return words.length === type.types.length ? `[${words.join(', ')}]` : undefined;
}

function runTimeName(types: Types, item: ts.Type): string | undefined {
  const { Number: number, Boolean: boolean, BigInt: bigint } = types.ts.TypeFlags;
  if (item.flags & number) return 'Number';
  if (item.flags & boolean) return 'Boolean';
  if (item.flags & bigint) return 'BigInt';
  return types.isClass(item) ? item.getSymbol()!.name : undefined;
}
