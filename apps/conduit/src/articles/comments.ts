import { Service } from '@vernal/boot';
import { PreAuthorize } from '@vernal/starter-security';
import { Database } from '@vernal/starter-sql';
import { notFound } from '../errors';
import type { Comment } from '../model';
import type { Schema } from '../schema';
import type { Caller } from '../security';
import { Profiles } from '../users/profiles';
import { Articles } from './articles';

const SHOWN = ['id', 'body', 'author_id', 'created_at as createdAt'] as const;
type Row = Pick<Comment, 'id' | 'body' | 'createdAt'> & { author_id: number };

@Service()
export class Comments {
  constructor(
    private readonly db: Database<Schema>,
    private readonly articles: Articles,
    private readonly profiles: Profiles,
  ) {}

  async list(slug: string, reader?: Caller): Promise<Comment[]> {
    const { id } = await this.articles.locate(slug);
    const comments = this.db.selectFrom('comment').select(SHOWN).where('article_id', '=', id);
    return this.withAuthors(await comments.orderBy('id').execute(), reader);
  }

  async add(slug: string, body: string, me: Caller): Promise<Comment> {
    const { id } = await this.articles.locate(slug);
    const values = { article_id: id, author_id: me.id, body, created_at: new Date() };
    const rows = await this.db.insertInto('comment').values(values).returning(SHOWN).execute();
    return (await this.withAuthors(rows, me))[0]!;
  }

  @PreAuthorize('@comments.isAuthor(#slug, #id, principal)')
  async remove(slug: string, id: number): Promise<void> {
    await this.db.deleteFrom('comment').where('id', '=', id).execute();
  }

  async isAuthor(slug: string, id: number, caller?: Caller): Promise<boolean> {
    const article = await this.articles.locate(slug);
    const comment = this.db.selectFrom('comment').selectAll().where('article_id', '=', article.id).where('id', '=', id);
    return (await comment.executeTakeFirstOrThrow(notFound('comment'))).author_id === caller?.id;
  }

  private async withAuthors(rows: Row[], reader?: Caller) {
    const ids = rows.map((row) => row.author_id);
    const authors = await this.profiles.of(ids, reader);
    return rows.map(({ author_id, ...row }) => ({ ...row, updatedAt: row.createdAt, author: authors.get(author_id)! }));
  }
}
