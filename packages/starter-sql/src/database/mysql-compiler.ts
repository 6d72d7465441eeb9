import { AliasNode, ColumnNode, IdentifierNode, MysqlAdapter, MysqlQueryCompiler } from 'kysely';
import { ReferenceNode, SelectQueryNode } from 'kysely';
import type { BinaryOperationNode, OperationNode, OrderByItemNode } from 'kysely';
import type { DataSource } from '../connections/data-source';
import { emptyListTest, withEmptyLists } from './empty-lists';

/** Kysely would drop the rows of a `returning` in silence. MariaDB has it, and MySQL says that it has not. */
export class ReturningAdapter extends MysqlAdapter {
  override get supportsReturning(): boolean {
    return true;
  }
}

/** Kysely's SQL for MySQL, with what the other databases understand spelled its way. */
export class MysqlCompiler extends MysqlQueryCompiler {
  constructor(private readonly source: Pick<DataSource, 'syntax'>) {
    super();
  }

  protected override visitBinaryOperation(node: BinaryOperationNode): void {
    const test = emptyListTest(node);
    if (test) this.append(test);
    else super.visitBinaryOperation(node);
  }

  protected override getSql(): string {
    const none = '(select null from dual where false)';
    return withEmptyLists(super.getSql(), this.source.syntax, { in: `in ${none}`, notIn: `not in ${none}` });
  }

  /** Null is the smallest value here, and there is no `nulls last`. */
  protected override visitOrderByItem(node: OrderByItemNode): void {
    if (node.nulls) {
      this.append('(');
      this.visitNode(this.#selectedAs(node.orderBy) ?? node.orderBy);
      this.append(`) is null${node.nulls === 'first' ? ' desc' : ''}, `);
    }
    super.visitOrderByItem({ ...node, nulls: undefined });
  }

  protected override sanitizeStringLiteral(value: string): string {
    return this.source.syntax === 'mysql' ? super.sanitizeStringLiteral(value) : value.replaceAll("'", "''");
  }

  /** Inside an expression, a name means a table's column first, and may not mean an aggregate. */
  #selectedAs(term: OperationNode): OperationNode | undefined {
    const select = this.nodeStack.findLast(SelectQueryNode.is);
    if (!select || select.setOperations || !ReferenceNode.is(term) || term.table || !ColumnNode.is(term.column))
      return undefined;
    const { name } = term.column.column;
    for (const { selection } of select.selections ?? []) {
      if (AliasNode.is(selection) && IdentifierNode.is(selection.alias) && selection.alias.name === name)
        return selection.node;
      if (ReferenceNode.is(selection) && ColumnNode.is(selection.column) && selection.column.column.name === name)
        return selection;
    }
    return undefined;
  }
}
