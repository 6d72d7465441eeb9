/** A `${…}` as it is written. */
export interface Placeholder {
  readonly type: 'Placeholder';
  readonly source: string;
}

/** Text in which placeholders may stand. */
export interface Text {
  readonly type: 'Text';
  readonly source: string;
}

export interface MemberAccess {
  readonly type: 'MemberExpression';
  readonly object: Expression;
  /** An `Identifier` unless `computed`. */
  readonly property: Expression;
  readonly computed: boolean;
  readonly optional?: boolean;
}

export interface Call {
  readonly type: 'CallExpression';
  readonly callee: Expression;
  readonly arguments: readonly Expression[];
}

export interface Binary {
  readonly type: 'BinaryExpression';
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}

/** jsep's nodes, and those that SpEL's spellings add. */
export type Expression =
  | Placeholder
  | Text
  | MemberAccess
  | Call
  | Binary
  | { readonly type: 'Literal'; readonly value: unknown }
  | { readonly type: 'Identifier'; readonly name: string }
  | { readonly type: 'UnaryExpression'; readonly operator: string; readonly argument: Expression }
  | { readonly type: 'Ternary'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly type: 'Elvis'; readonly value: Expression; readonly fallback: Expression }
  | { readonly type: 'List'; readonly items: readonly Expression[] }
  | { readonly type: 'Record'; readonly keys: readonly string[]; readonly items: readonly Expression[] }
  | { readonly type: 'Template'; readonly items: readonly Expression[] };

/** What is wrong with an expression. The resolver adds the text that it stands in. */
export class ExpressionFault extends Error {
  constructor(
    message: string,
    readonly action?: string,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

/** The node and everything below it. The name after a dot is no node of its own. */
export function descendants(node: Expression): Expression[] {
  return [node, ...childrenOf(node).flatMap(descendants)];
}

/** The same, less the branches that a condition may skip. */
export function alwaysEvaluated(node: Expression): Expression[] {
  const isLogical = node.type === 'BinaryExpression' && ['&&', '||', '??'].includes(node.operator);
  const branches = isLogical || node.type === 'Ternary' || node.type === 'Elvis';
  const children = childrenOf(node).slice(0, branches ? 1 : undefined);
  return [node, ...children.flatMap(alwaysEvaluated)];
}

function childrenOf(node: Expression): readonly Expression[] {
  switch (node.type) {
    case 'MemberExpression':
      return node.computed ? [node.object, node.property] : [node.object];
    case 'CallExpression':
      return [node.callee, ...node.arguments];
    case 'BinaryExpression':
      return [node.left, node.right];
    case 'UnaryExpression':
      return [node.argument];
    case 'Ternary':
      return [node.test, node.yes, node.no];
    case 'Elvis':
      return [node.value, node.fallback];
    default:
      return 'items' in node ? node.items : [];
  }
}

/** The index after the brace that closes the `${` at `start`, or -1. */
export function placeholderEnd(text: string, start: number): number {
  let depth = 0;
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index + 1;
  }
  return -1;
}

/** A placeholder's name and default, as they are written. */
export function splitPlaceholder(source: string): { name: string; fallback?: string } {
  const body = source.slice(2, -1);
  for (let index = 0; index < body.length; index++) {
    if (body[index] === '\\') index++;
    else if (body.startsWith('${', index)) index = Math.max(index, placeholderEnd(body, index) - 1);
    else if (body[index] === ':') return { name: body.slice(0, index), fallback: body.slice(index + 1) };
  }
  return { name: body };
}
