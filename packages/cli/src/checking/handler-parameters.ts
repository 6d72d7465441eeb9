import type ts from 'typescript';
import { erasedValue } from './erased-values';
import { parameterName, type Finding, type Types, type Use } from './types';

const TEXTS = ['PathVariable', 'RequestParam', 'RequestHeader', 'CookieValue'];
const SOURCES = [...TEXTS, 'RequestBody', 'RequestPart', 'RequestAttribute'];
const RAW_BODIES = ['Buffer', 'Uint8Array'];

/** Parameters of handlers that will get something else than their types promise. */
export function* handlerParameters(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  for (const method of declaration.members.filter(types.ts.isMethodDeclaration)) {
    const listed = listedArguments(types, method);
    for (const [index, parameter] of method.parameters.entries()) {
      const use = listed[index] ?? types.find(parameter, ...SOURCES);
      const source = use?.isOurs && SOURCES.find((name) => name.toLowerCase() === use.name.toLowerCase());
      if (!source) continue;
      const named = use.args.find((arg) => !types.isOptions(arg) && !types.isText(types.typeOf(arg)));
      const given = types.option(use, 'schema') ?? types.option(use, 'type') ?? (named && types.typeOf(named));
      // A schema decides by itself whether a value may be missing.
      const hasSchema = given?.getProperty('~standard') !== undefined;
      const isDecorator = use.name === source;
      if (!hasSchema || source === 'RequestBody') yield* onlyLooksOptional(types, parameter, use);
      if (source === 'RequestBody' && !hasSchema) yield* uncheckedBody(types, parameter, given, isDecorator);
      if (TEXTS.includes(source) && !given && isDecorator) {
        const name = use.args.find((arg) => !types.isOptions(arg))?.getText() ?? `'${parameter.name.getText()}'`;
        yield* erasedValue(types, parameter, parameterName(parameter), (type) => `@${source}(${name}, ${type})`);
      }
    }
  }
}

/** The `args` of a mapping, where they are written out. */
function listedArguments(types: Types, method: ts.MethodDeclaration): Use[] {
  const { ts } = types;
  const list = types
    .decoratorsOf(method)
    .flatMap(({ isOurs, name, args }) => (isOurs && name.endsWith('Mapping') ? args : []))
    .flatMap((arg) => (ts.isObjectLiteralExpression(arg) ? arg.properties.filter(ts.isPropertyAssignment) : []))
    .find(({ name }) => name.getText() === 'args')?.initializer;
  const items = list && ts.isArrayLiteralExpression(list) ? list.elements : undefined;
  return items && !items.some(ts.isSpreadElement) ? items.map((item) => types.useOf(item)) : [];
}

function* onlyLooksOptional(types: Types, parameter: ts.ParameterDeclaration, use: Use): Generator<Finding> {
  const { questionToken, initializer, type } = parameter;
  const parts = type && types.ts.isUnionTypeNode(type) ? type.types : [];
  const looksOptional = questionToken !== undefined || parts.some((part) => part.getText() === 'undefined');
  if (!looksOptional || initializer || types.option(use, 'required') || types.option(use, 'defaultValue')) return;
  yield {
    code: 'PARAMETER_NOT_OPTIONAL',
    node: parameter.name,
    description: `${parameterName(parameter)} is optional to the compiler alone, so a request without it gets 400.`,
    action: `Give ${use.name} the option { required: false }, or give the parameter a default.`,
  };
}

function* uncheckedBody(
  types: Types,
  parameter: ts.ParameterDeclaration,
  given: ts.Type | undefined,
  isDecorator: boolean,
): Generator<Finding> {
  const type = types.typeOf(parameter);
  const item = types.itemOf(type);
  const isUnknown = (each: ts.Type | undefined): boolean => Boolean(each && each.flags & types.ts.TypeFlags.Unknown);
  // The compiler makes the handler check these itself, and text and bytes are as they were sent.
  if ([type, item, type.getStringIndexType()].some(isUnknown)) return;
  if (types.isPrimitive(item && given ? item : type) || RAW_BODIES.includes(type.getSymbol()?.name ?? '')) return;

  const hasRules = hasValidators(types, item ?? type);
  if (hasRules && (given || !types.erasureOf(parameter.type))) return;
  const call = isDecorator ? '@RequestBody' : 'requestBody';
  const name = (item ?? type).getSymbol()?.name;
  const decorating = types.isClass(item ?? type) ? `, or put class-validator's decorators on ${name}` : '';
  yield {
    code: 'BODY_NOT_VALIDATED',
    node: parameter.name,
    description: `${parameterName(parameter)} is a body that nothing validates, so it need not be ${types.show(type)}.`,
    action: hasRules
      ? `Name its class, as in ${call}(${item ? `[${name}]` : name}).`
      : `Give it a schema, as in ${call}(z.object({ … }))${decorating}. To check it by hand, type it unknown.`,
  };
}

function hasValidators(types: Types, type: ts.Type): boolean {
  if (!types.isClass(type)) return false;
  return type.getProperties().some(({ declarations = [] }) =>
    // A compiled or a mapped class does not show its decorators.
    declarations.some(
      (member) =>
        member.getSourceFile().isDeclarationFile ||
        types
          .decoratorsOf(member)
          .some(({ isOurs, from }) => !isOurs && from !== 'class-transformer' && from !== 'typeorm'),
    ),
  );
}
