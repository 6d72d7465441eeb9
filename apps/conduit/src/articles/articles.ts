import { randomBytes } from 'node:crypto';
import { Service } from '@vernal/boot';
import { PreAuthorize } from '@vernal/starter-security';
import { Database, Transactional } from '@vernal/starter-sql';
import { z } from 'zod';
import { notFound, Text } from '../errors';
import type { Schema } from '../schema';
import type { Caller } from '../security';

export const Draft = z.object({
  title: Text.trim().min(1).max(200),
  description: Text.min(1),
  body: Text.min(1),
  tagList: z.array(Text.trim().min(1).max(64)).max(20).optional(),
});
type Draft = z.infer<typeof Draft>;

@Service()
export class Articles {
  constructor(private readonly db: Database<Schema>) {}

  @Transactional()
  async publish({ tagList = [], ...text }: Draft, me: Caller): Promise<string> {
    const now = new Date();
    const values = { ...text, slug: slugOf(text.title), author_id: me.id, created_at: now, updated_at: now };
    const { id } = await this.db.insertInto('article').values(values).returning('id').executeTakeFirstOrThrow();
    await this.tag(id, tagList);
    return values.slug;
  }

  /** Gives the slug, which changes with the title. */
  @PreAuthorize('@articles.isAuthor(#slug, principal)')
  @Transactional()
  async edit(slug: string, { tagList, ...text }: Partial<Draft>): Promise<string> {
    const { id, title } = await this.locate(slug);
    const values = { ...text, slug: text.title && text.title !== title ? slugOf(text.title) : slug };
    await this.db.updateTable('article').set(values).set('updated_at', new Date()).where('id', '=', id).execute();
    if (tagList) await this.tag(id, tagList);
    return values.slug;
  }

  @PreAuthorize('@articles.isAuthor(#slug, principal)')
  async remove(slug: string): Promise<void> {
    await this.db.deleteFrom('article').where('slug', '=', slug).execute();
  }

  async favorite(slug: string, me: Caller): Promise<void> {
    const like = { article_id: (await this.locate(slug)).id, account_id: me.id };
    await this.db
      .insertInto('favorite')
      .values(like)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async unfavorite(slug: string, me: Caller): Promise<void> {
    const { id } = await this.locate(slug);
    await this.db.deleteFrom('favorite').where('article_id', '=', id).where('account_id', '=', me.id).execute();
  }

  async isAuthor(slug: string, caller?: Caller): Promise<boolean> {
    return (await this.locate(slug)).author_id === caller?.id;
  }

  locate(slug: string): Promise<{ id: number; title: string; author_id: number }> {
    const article = this.db.selectFrom('article').select(['id', 'title', 'author_id']).where('slug', '=', slug);
    return article.executeTakeFirstOrThrow(notFound('article'));
  }

  private async tag(article_id: number, names: string[]) {
    const tags = [...new Set(names)].map((name) => ({ article_id, name }));
    await this.db.deleteFrom('tag').where('article_id', '=', article_id).execute();
    if (tags.length > 0) await this.db.insertInto('tag').values(tags).execute();
  }
}

/** The random end lets two articles have one title. */
function slugOf(title: string) {
  return [...(title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []), randomBytes(5).toString('hex')].join('-');
}
