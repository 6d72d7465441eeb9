import { Service } from '@vernal/boot';
import { Database } from '@vernal/starter-sql';
import { z } from 'zod';
import { notFound, Text } from '../errors';
import type { Article, ArticleList } from '../model';
import type { Schema } from '../schema';
import type { Caller } from '../security';
import { Profiles } from '../users/profiles';

export const Slice = z.object({ limit: z.int().min(1).max(100).default(20), offset: z.int().min(0).default(0) });
export const Search = Slice.extend({ tag: Text.optional(), author: Text.optional(), favorited: Text.optional() });
type Filter = z.infer<typeof Search> & { slug?: string; followedBy?: number };

/** Articles as the API shows them: with their tags, their author, and what the reader thinks of both. */
@Service()
export class ArticleReader {
  constructor(
    private readonly db: Database<Schema>,
    private readonly profiles: Profiles,
  ) {}

  async find(slug: string, reader?: Caller): Promise<Article> {
    const [article] = await this.load({ slug, limit: 1, offset: 0 }, reader);
    if (!article) throw notFound('article')();
    return article;
  }

  async list(filter: Filter, reader?: Caller): Promise<ArticleList> {
    const counted = this.matching(filter).select((q) => q.fn.countAll<number>().as('articlesCount'));
    const articles = (await this.load(filter, reader)).map(({ body: _body, ...summary }) => summary);
    return { articles, ...(await counted.executeTakeFirstOrThrow()) };
  }

  async tags(): Promise<string[]> {
    const used = this.db.selectFrom('tag').select('name').groupBy('name');
    const rows = await used
      .orderBy((q) => q.fn.countAll(), 'desc')
      .orderBy('name')
      .limit(100)
      .execute();
    return rows.map(({ name }) => name);
  }

  private matching({ slug, tag, author, favorited, followedBy }: Filter) {
    const { db } = this;
    const named = (username: string) => db.selectFrom('account').select('id').where('username', '=', username);
    const tagged = (name: string) => db.selectFrom('tag').select('article_id').where('name', '=', name);
    const liked = (by: string) => db.selectFrom('favorite').select('article_id').where('account_id', 'in', named(by));
    const followed = (by: number) => db.selectFrom('follow').select('followed_id').where('follower_id', '=', by);
    let query = db.selectFrom('article');
    if (slug !== undefined) query = query.where('slug', '=', slug);
    if (tag) query = query.where('id', 'in', tagged(tag));
    if (author) query = query.where('author_id', 'in', named(author));
    if (favorited) query = query.where('id', 'in', liked(favorited));
    if (followedBy !== undefined) query = query.where('author_id', 'in', followed(followedBy));
    return query;
  }

  private async load(filter: Filter, reader?: Caller) {
    const rows = await this.matching(filter)
      .select(['id', 'author_id', 'slug', 'title', 'description', 'body'])
      .select(['created_at as createdAt', 'updated_at as updatedAt'])
      .select((q) => {
        const likes = q.selectFrom('favorite').select(q.fn.countAll().as('n')).whereRef('article_id', '=', 'id');
        return [likes.as('all'), likes.where('account_id', '=', reader?.id ?? null).as('own')];
      })
      .orderBy('id', 'desc')
      .limit(filter.limit)
      .offset(filter.offset)
      .execute();
    const [ids, authorIds] = [rows.map((row) => row.id), rows.map((row) => row.author_id)];
    const tags = await this.db.selectFrom('tag').selectAll().where('article_id', 'in', ids).orderBy('name').execute();
    const authors = await this.profiles.of(authorIds, reader);
    return rows.map(({ id, author_id, own, all, ...article }) => ({
      ...article,
      tagList: tags.filter((tag) => tag.article_id === id).map((tag) => tag.name),
      favorited: own === 1,
      favoritesCount: Number(all),
      author: authors.get(author_id)!,
    }));
  }
}
