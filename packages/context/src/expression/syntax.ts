/** jsep's nodes, and those that SpEL's spellings add. */
export type Expression = Readonly<
  | { type: 'Literal'; value: unknown }
  | { type: 'Identifier'; name: string }
  // A `${…}` as it is written.
  | { type: 'Placeholder'; source: string }
  // Text in which placeholders may stand.
  | { type: 'Text'; source: string }
  // The property is an `Identifier` unless it is computed.
  | { type: 'MemberExpression'; object: Expression; property: Expression; computed: boolean; optional?: boolean }
  | { type: 'CallExpression'; callee: Expression; arguments: readonly Expression[] }
  | { type: 'UnaryExpression'; operator: string; argument: Expression }
  | { type: 'BinaryExpression'; operator: string; left: Expression; right: Expression }
  | { type: 'Ternary'; test: Expression; yes: Expression; no: Expression }
  | { type: 'List' | 'Template'; items: readonly Expression[] }
  | { type: 'Record'; keys: readonly string[]; items: readonly Expression[] }
>;

export type NodeOf<Type extends Expression['type']> = Extract<Expression, { type: Type }>;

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
  const isLogical = node.type === 'BinaryExpression' && ['&&', '||', '??', '?:'].includes(node.operator);
  const children = childrenOf(node).slice(0, isLogical || node.type === 'Ternary' ? 1 : undefined);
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
