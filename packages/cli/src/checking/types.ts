import path from 'node:path';
import type ts from 'typescript';
import { packageFolderOf } from '../folders';
import { readPackageJson } from '../project/package-json';
import type { TypeScript } from '../project/typescript-config';

/** A decorator or a call, by the name and the package that declare it, whatever it was imported as. */
export interface Use {
  readonly name: string;
  readonly from: string | undefined;
  readonly isOurs: boolean;
  readonly args: readonly ts.Expression[];
}

/** Something that compiles, and does not do what its types say. */
export interface Finding {
  readonly code: string;
  readonly node: ts.Node;
  readonly description: string;
  readonly action: string;
}

/** What the rules ask of the compiler. */
export class Types {
  readonly checker: ts.TypeChecker;
  /** Whether the output records the classes of parameters and fields. */
  readonly areEmitted: boolean;
  readonly isStrict: boolean;
  readonly #packages = new Map<string, string | undefined>();

  constructor(
    readonly ts: TypeScript,
    program: ts.Program,
  ) {
    const { emitDecoratorMetadata, experimentalDecorators, strict, strictNullChecks } = program.getCompilerOptions();
    this.checker = program.getTypeChecker();
    this.areEmitted = Boolean(emitDecoratorMetadata && experimentalDecorators);
    this.isStrict = strictNullChecks ?? strict ?? parseInt(ts.version) >= 6;
  }

  decoratorsOf(node: ts.Node): Use[] {
    const decorators = this.ts.canHaveDecorators(node) ? this.ts.getDecorators(node) : undefined;
    return decorators?.map(({ expression }) => this.useOf(expression)) ?? [];
  }

  /** The first of Vernal's decorators on a node that has one of these names. */
  find(node: ts.Node, ...names: readonly string[]): Use | undefined {
    return this.decoratorsOf(node).find(({ name, isOurs }) => isOurs && names.includes(name));
  }

  useOf(expression: ts.Expression): Use {
    const call = this.ts.isCallExpression(expression) ? expression : undefined;
    const symbol = this.symbolAt(call?.expression ?? expression);
    const from = this.#packageOf(symbol);
    return {
      name: symbol?.name ?? '',
      from,
      isOurs: from?.startsWith('@vernal/') === true,
      args: call?.arguments ?? [],
    };
  }

  symbolAt(node: ts.Node): ts.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(node);
    return symbol && symbol.flags & this.ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** The type of an option in any argument that is an object. */
  option({ args }: Use, name: string): ts.Type | undefined {
    const holder = args.find((arg) => this.isOptions(arg) && this.checker.getTypeAtLocation(arg).getProperty(name));
    const option = holder && this.checker.getTypeAtLocation(holder).getProperty(name);
    return option && this.checker.getTypeOfSymbolAtLocation(option, holder);
  }

  /** An object literal, or a constant that holds one. */
  isOptions(arg: ts.Expression): boolean {
    const type = this.checker.getTypeAtLocation(arg);
    return (
      Boolean((type.getSymbol()?.flags ?? 0) & this.ts.SymbolFlags.ObjectLiteral) && !type.getProperty('~standard')
    );
  }

  isText(type: ts.Type): boolean {
    return this.partsOf(type).every(({ flags }) => flags & this.ts.TypeFlags.StringLike);
  }

  /** Text, a number, a boolean or a bigint. */
  isPrimitive(type: ts.Type): boolean {
    const { StringLike, NumberLike, BooleanLike, BigIntLike } = this.ts.TypeFlags;
    return this.partsOf(type).every(({ flags }) => flags & (StringLike | NumberLike | BooleanLike | BigIntLike));
  }

  partsOf(type: ts.Type): readonly ts.Type[] {
    return type.isUnion() ? type.types : [type];
  }

  /** Without `undefined` and `null`. */
  typeOf(node: ts.Node): ts.Type {
    const type = this.checker.getTypeAtLocation(node);
    return type.flags & this.ts.TypeFlags.Unknown ? type : this.checker.getNonNullableType(type);
  }

  itemOf(type: ts.Type): ts.Type | undefined {
    const isList = this.checker.isArrayType(type) || /^(Readonly)?Set$/.test(type.getSymbol()?.name ?? '');
    return isList ? this.checker.getTypeArguments(type as ts.TypeReference)[0] : undefined;
  }

  /** Whether a value of this name exists to stand for the type. */
  isClass(type: ts.Type): boolean {
    const symbol = type.getSymbol();
    if (!symbol || !(symbol.flags & this.ts.SymbolFlags.Value) || symbol.name.startsWith('__')) return false;
    return this.checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
  }

  show(type: ts.Type): string {
    return this.checker.typeToString(type);
  }

  /** Why the output will not name the class of a type that is written so, or nothing if it will. */
  erasureOf(node: ts.TypeNode | undefined): string | undefined {
    const { ts } = this;
    if (!node) return 'has no written type';
    const type = this.typeOf(node);
    const written = `has the type ${node.getText()}`;
    if (this.itemOf(type)) return `${written}, and a list does not know its items at run time`;
    if (ts.isUnionTypeNode(node)) {
      const parts = node.types.filter((part) => !/^(undefined|null)$/.test(part.getText()));
      return parts.length === 1 && !this.isStrict
        ? this.erasureOf(parts[0])
        : `${written}, and a union leaves no class`;
    }
    const symbol = ts.isTypeReferenceNode(node) ? this.symbolAt(node.typeName) : undefined;
    if (!symbol || !ts.isTypeReferenceNode(node)) return `${written}, which is no class`;
    if (symbol.flags & ts.SymbolFlags.TypeAlias && !(symbol.flags & ts.SymbolFlags.Value))
      return `${written}, and an alias does not exist at run time`;
    if (/^(Readonly)?(Map|Promise)$/.test(symbol.name))
      return `${written}, whose type arguments do not exist at run time`;
    if (this.checker.getTypeOfSymbol(symbol).getConstructSignatures().length === 0)
      return `${written}, and an interface does not exist at run time`;
    if (this.checker.getSymbolAtLocation(node.typeName)?.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration))
      return `${written}, which \`import type\` leaves out of the output`;
    return this.areEmitted ? undefined : `${written}, and the tsconfig emits no types`;
  }

  #packageOf(symbol: ts.Symbol | undefined): string | undefined {
    const file = symbol?.declarations?.[0]?.getSourceFile().fileName;
    if (!file) return undefined;
    if (!this.#packages.has(file)) {
      const folder = packageFolderOf(path.dirname(path.resolve(file)));
      this.#packages.set(file, folder && readPackageJson(folder).name);
    }
    return this.#packages.get(file);
  }
}

/** Such as `Orders.find`. */
export function nameOf(member: ts.ClassElement): string {
  const owner = (member.parent as ts.ClassDeclaration).name?.text ?? 'a class';
  return member.name ? `${owner}.${member.name.getText()}` : `${owner}'s constructor`;
}

export function parameterName(parameter: ts.ParameterDeclaration): string {
  return `Parameter "${parameter.name.getText()}" of ${nameOf(parameter.parent as ts.ClassElement)}`;
}
