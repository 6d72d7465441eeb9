import type ts from 'typescript';
import { nameOf, parameterName, type Finding, type Types, type Use } from './types';

type Point = ts.ParameterDeclaration | ts.PropertyDeclaration;

const INJECTS = ['Autowired', 'Inject'];

/** Injection points that rely on a type which the output will not have. */
export function* erasedDependencies(types: Types, declaration: ts.ClassDeclaration): Generator<Finding> {
  const { ts } = types;
  for (const member of declaration.members) {
    const use = types.find(member, ...INJECTS, 'Bean');
    if (ts.isConstructorDeclaration(member) && member.body && isInjected(types, declaration))
      for (const parameter of member.parameters) yield* check(types, parameter, parameterName(parameter));
    else if (ts.isPropertyDeclaration(member) && use) yield* check(types, member, nameOf(member));
    else if (ts.isMethodDeclaration(member) && use && !types.option(use, 'inject')) {
      if (use.name !== 'Bean' && (namesDependency(types, use) || types.find(member, 'Qualifier'))) continue;
      for (const parameter of member.parameters) yield* check(types, parameter, parameterName(parameter));
    }
  }
}

/** A component whose constructor goes by its parameters. That of a properties class takes values. */
function isInjected(types: Types, declaration: ts.ClassDeclaration): boolean {
  const uses = types.decoratorsOf(declaration);
  if (uses.some((use) => types.option(use, 'inject') || use.name === 'ConfigurationProperties')) return false;
  return types.ts.getDecorators(declaration)?.some(({ expression }) => isStereotype(types, expression)) === true;
}

export function isStereotype(types: Types, expression: ts.Expression): boolean {
  const callee = types.ts.isCallExpression(expression) ? expression.expression : expression;
  return types.checker.getTypeAtLocation(callee).aliasSymbol?.name === 'Stereotype';
}

function namesDependency(types: Types, { args }: Use): boolean {
  return args.some((arg) => !types.isOptions(arg));
}

function* check(types: Types, point: Point, subject: string): Generator<Finding, void> {
  const uses = types.decoratorsOf(point);
  // Any other decorator may say what to inject. A parameter with a default is meant to do without.
  const isPlain = (use: Use): boolean =>
    use.isOurs && (use.name === 'Lazy' || (INJECTS.includes(use.name) && !namesDependency(types, use)));
  const mayStay = types.ts.isParameter(point) && (point.initializer ?? point.dotDotDotToken) !== undefined;
  if (!uses.every(isPlain) || (mayStay && uses.length === 0)) return;
  const erasure = types.erasureOf(point.type);
  if (!erasure) return yield* onlySeemsOptional(types, point, subject);
  const description = `${subject} ${erasure}, so nothing says which bean it takes.`;
  yield { code: 'DEPENDENCY_TYPE_ERASED', node: point.name, description, action: adviceFor(types, point) };
}

/** On a field, a `?` may only be there to quiet the compiler. */
function* onlySeemsOptional(types: Types, point: Point, subject: string): Generator<Finding, void> {
  if (!types.ts.isParameter(point) || !point.questionToken || !point.type) return;
  if (types.decoratorsOf(point).some((use) => types.option(use, 'required'))) return;
  const dependency = `optional(${point.type.getText().replace(/<[^]*/, '')})`;
  yield {
    code: 'PARAMETER_NOT_OPTIONAL',
    node: point.name,
    description: `${subject} is optional to the compiler alone, so the start fails without such a bean.`,
    action: `Write ${types.areEmitted ? `@Autowired(${dependency})` : `{ inject: [${dependency}] }`}, or leave the ? out.`,
  };
}

function adviceFor(types: Types, point: Point): string {
  const type = types.typeOf(point);
  const [first, second] = types.checker.getTypeArguments(type as ts.TypeReference);
  const holder = type.getSymbol()?.name ?? '';
  const [wrapper, wanted = type] = types.itemOf(type)
    ? ['all', first]
    : holder.endsWith('Map') && second
      ? ['allByName', second]
      : holder === 'ObjectProvider'
        ? ['provider', first]
        : [point.type && types.ts.isUnionTypeNode(point.type) ? 'optional' : undefined];
  if (types.isPrimitive(wanted)) return "Give it a property, as in @Value('${shop.name}'), or a token().";

  const name = wanted.getSymbol()?.name.replace(/^__.*/, '') || (wanted.aliasSymbol?.name ?? 'It');
  const isClass = types.isClass(wanted);
  const token = isClass ? name : name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
  const dependency = wrapper ? `${wrapper}(${token})` : token;
  const mark =
    types.areEmitted || !types.ts.isParameter(point) ? `@Autowired(${dependency})` : `{ inject: [${dependency}] }`;
  if (isClass) return `Write ${mark}${wrapper || !types.areEmitted ? '' : ', or import and name the class itself'}.`;
  return `Declare const ${token} = token<${types.show(wanted)}>('${name}') and write ${mark}, or use an abstract class.`;
}
