import fs from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import type ts from 'typescript';
import type { BoundSetting, Setting } from './setting';

type TypeScript = typeof ts;
type Member = ts.PropertyDeclaration | ts.ParameterDeclaration | ts.PropertyAssignment | ts.SetAccessorDeclaration;

/** Such a default differs from one machine to the next, and may be a secret. The schema is committed. */
const COMPUTED = /\bprocess\b|\benv\b|random|\bDate\b|\bos\.|Sync\(|\b(tmp|home)dir\b|__dirname/i;
const SKIPPED = ['**/node_modules/**', '**/*.{test,spec,fixture}.*', 'build/**', 'coverage/**'];
const RANKS = [/(?<!\.d)\.[cm]?ts$/, /\.d\.[cm]?ts$/, /js$/];

/** What only the text of a package knows of its settings: doc comments, and the words of a union. */
export class SourceNotes {
  readonly #files: readonly string[];
  readonly #texts = new Map<string, string>();
  readonly #trees = new Map<string, ts.SourceFile>();

  constructor(
    private readonly typescript: TypeScript,
    folder: string,
  ) {
    const options = { cwd: folder, absolute: true, ignore: SKIPPED, followSymbolicLinks: false, suppressErrors: true };
    this.#files = glob.sync('**/*.{ts,cts,mts,js,cjs,mjs}', options).sort();
  }

  /** The code as it was written: TypeScript, if there is any. */
  written(): string[] {
    const typed = this.#files.filter((file) => RANKS[0]!.test(file));
    return (typed.length > 0 ? typed : this.#files).map((file) => this.#textOf(file));
  }

  annotate({ file, holders, members, ...setting }: BoundSetting): Setting {
    const { typescript } = this;
    const node = this.#declarationOf(holders, members, file);
    if (!node) return setting;
    const comment = typescript.getJSDocCommentsAndTags(node).findLast(typescript.isJSDoc)?.comment;
    const description = typescript.getTextOfJSDocComment(comment)?.replace(/(?<!\n)\r?\n(?!\r?\n)/g, ' ');
    if (typescript.isClassDeclaration(node)) return { ...setting, description };
    const choices = setting.kind === 'text' && 'type' in node ? this.#wordsOf(node.type) : undefined;
    const isComputed = 'initializer' in node && node.initializer !== undefined && this.#isComputed(node.initializer);
    return {
      ...setting,
      description,
      ...(choices && { kind: 'choice', choices }),
      ...(isComputed && { default: undefined }),
    };
  }

  #declarationOf(
    holders: readonly string[],
    members: readonly string[],
    near: string,
  ): Member | ts.ClassDeclaration | undefined {
    for (const holder of holders) {
      for (const declaration of this.#classesNamed(holder, near)) {
        const found = members.reduce<Member | ts.ClassDeclaration | undefined>(
          (node, name) => node && this.#membersOf(node).find((member) => member.name.getText() === name),
          declaration,
        );
        if (found) return found;
      }
    }
    return undefined;
  }

  /** Sources before what is made of them, and then those whose path ends most like that of the compiled file. */
  *#classesNamed(name: string, near: string): Generator<ts.ClassDeclaration> {
    const stepsOf = (file: string): string[] =>
      path
        .normalize(file)
        .replace(/(\.d)?\.\w+$/, '')
        .split(path.sep)
        .reverse();
    const likeness = (file: string): number => [...stepsOf(file), ''].findIndex((step, i) => step !== stepsOf(near)[i]);
    for (const rank of RANKS) {
      const files = this.#files.filter((file) => rank.test(file) && this.#textOf(file).includes(`class ${name}`));
      for (const file of files.sort((a, b) => likeness(b) - likeness(a))) {
        yield* this.#treeOf(file)
          .statements.filter(this.typescript.isClassDeclaration)
          .filter((declaration) => declaration.name?.text === name);
      }
    }
  }

  #membersOf(node: Member | ts.ClassDeclaration): Member[] {
    const { typescript } = this;
    if (typescript.isClassDeclaration(node)) {
      return node.members.flatMap((member): readonly Member[] => {
        if (typescript.isConstructorDeclaration(member)) return member.parameters;
        return typescript.isPropertyDeclaration(member) || typescript.isSetAccessor(member) ? [member] : [];
      });
    }
    const value = 'initializer' in node ? node.initializer : undefined;
    return value && typescript.isObjectLiteralExpression(value)
      ? value.properties.filter(typescript.isPropertyAssignment)
      : [];
  }

  #wordsOf(given: ts.TypeNode | undefined): string[] | undefined {
    const { typescript } = this;
    const aliases = given?.getSourceFile().statements.filter(typescript.isTypeAliasDeclaration);
    const type = aliases?.find(({ name }) => name.text === given!.getText())?.type ?? given;
    if (!type || !typescript.isUnionTypeNode(type)) return undefined;
    const parts = type.types.map((part) => part.getText()).filter((text) => text !== 'undefined' && text !== 'null');
    return parts.every((text) => /^['"]/.test(text)) ? parts.map((text) => text.slice(1, -1)) : undefined;
  }

  /** Follows the constants of the same file. What is imported cannot be vouched for, unless it is a class or an enum. */
  #isComputed(value: ts.Expression, depth = 0): boolean {
    const { typescript } = this;
    if (COMPUTED.test(value.getText().replace(/(['"]).*?\1/g, ''))) return true;
    let head = value;
    while (typescript.isPropertyAccessExpression(head) || typescript.isCallExpression(head)) head = head.expression;
    if (!typescript.isIdentifier(head) || /^(\w+\.)?[A-Z][a-z]/.test(value.getText())) return false;
    const name = head.text;
    const constant = value
      .getSourceFile()
      .statements.filter(typescript.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .find((declaration) => declaration.name.getText() === name)?.initializer;
    return !constant || depth > 5 || this.#isComputed(constant, depth + 1);
  }

  #textOf(file: string): string {
    if (!this.#texts.has(file)) this.#texts.set(file, fs.readFileSync(file, 'utf8'));
    return this.#texts.get(file)!;
  }

  #treeOf(file: string): ts.SourceFile {
    const { createSourceFile, ScriptTarget } = this.typescript;
    if (!this.#trees.has(file))
      this.#trees.set(file, createSourceFile(file, this.#textOf(file), ScriptTarget.Latest, true));
    return this.#trees.get(file)!;
  }
}
