import { OperatorNode, PostgresQueryCompiler, PrimitiveValueListNode, ValueListNode } from 'kysely';
import type { BinaryOperationNode } from 'kysely';
import { is, tokensOf } from '../statements/tokens';

/** Gives `in ()` the meaning that it has on SQLite. PostgreSQL takes it for a mistake. */
export class EmptyListCompiler extends PostgresQueryCompiler {
  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    const { operator, rightOperand: list } = node;
    const isEmpty = (PrimitiveValueListNode.is(list) || ValueListNode.is(list)) && list.values.length === 0;
    const name = isEmpty && OperatorNode.is(operator) ? operator.operator : undefined;
    if (name === 'in' || name === 'not in') this.append(name === 'in' ? 'false' : 'true');
    else super.visitBinaryOperation(node);
  }

  /** What `sql.join([])` leaves is only text. */
  protected override getSql(): string {
    const sql = super.getSql();
    if (!/in\s*\(\s*\)/i.test(sql)) return sql;
    const tokens = [...tokensOf(sql, 'postgresql')];
    return tokens.reduceRight((text, token, i) => {
      if (!is(token, 'in') || !is(tokens[i + 1], '(') || !is(tokens[i + 2], ')')) return text;
      const [first, test] = is(tokens[i - 1], 'not') ? [tokens[i - 1]!, '<> all'] : [token, '= any'];
      return `${text.slice(0, first.start)}${test}('{}')${text.slice(tokens[i + 2]!.end)}`;
    }, sql);
  }
}
