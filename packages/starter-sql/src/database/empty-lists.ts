import { OperatorNode, PostgresQueryCompiler, PrimitiveValueListNode, ValueListNode } from 'kysely';
import type { BinaryOperationNode } from 'kysely';
import { is, tokensOf, type Syntax } from '../statements/tokens';

// `in ()` is given the meaning that it has on SQLite. The other databases take it for a mistake.

/** What stands in for a test against an empty list, if this is one. */
export function emptyListTest({ operator, rightOperand: list }: BinaryOperationNode): 'true' | 'false' | undefined {
  const isEmpty = (PrimitiveValueListNode.is(list) || ValueListNode.is(list)) && list.values.length === 0;
  const name = isEmpty && OperatorNode.is(operator) ? operator.operator : undefined;
  return name === 'in' ? 'false' : name === 'not in' ? 'true' : undefined;
}

/** What `sql.join([])` leaves is only text. */
export function withEmptyLists(sql: string, syntax: Syntax, tests: Record<'in' | 'notIn', string>): string {
  if (!/in\s*\(\s*\)/i.test(sql)) return sql;
  const tokens = [...tokensOf(sql, syntax)];
  return tokens.reduceRight((text, token, i) => {
    if (!is(token, 'in') || !is(tokens[i + 1], '(') || !is(tokens[i + 2], ')')) return text;
    const [first, test] = is(tokens[i - 1], 'not') ? [tokens[i - 1]!, tests.notIn] : [token, tests.in];
    return `${text.slice(0, first.start)}${test}${text.slice(tokens[i + 2]!.end)}`;
  }, sql);
}

export class EmptyListCompiler extends PostgresQueryCompiler {
  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    const test = emptyListTest(node);
    if (test) this.append(test);
    else super.visitBinaryOperation(node);
  }

  protected override getSql(): string {
    return withEmptyLists(super.getSql(), 'postgresql', { in: "= any('{}')", notIn: "<> all('{}')" });
  }
}
