import { AuthenticationPrincipal } from '@vernal/starter-security';
import { DeleteMapping, GetMapping, PathVariable, PostMapping, PutMapping } from '@vernal/starter-web';
import { RequestBody, RequestParam, ResponseStatus, RestController } from '@vernal/starter-web';
import { z } from 'zod';
import type { Article, ArticleList } from '../model';
import type { Caller } from '../security';
import { ArticleReader, Search, Slice } from './article-reader';
import { Articles, Draft } from './articles';

const Publish = z.object({ article: Draft });
const Edit = z.object({ article: Draft.partial() });

@RestController()
export class ArticleController {
  constructor(
    private readonly articles: Articles,
    private readonly reader: ArticleReader,
  ) {}

  @GetMapping('/articles')
  list(
    @RequestParam(Search) search: z.infer<typeof Search>,
    @AuthenticationPrincipal() me?: Caller,
  ): Promise<ArticleList> {
    return this.reader.list(search, me);
  }

  @GetMapping('/articles/feed')
  feed(@RequestParam(Slice) slice: z.infer<typeof Slice>, @AuthenticationPrincipal() me: Caller): Promise<ArticleList> {
    return this.reader.list({ ...slice, followedBy: me.id }, me);
  }

  @GetMapping('/articles/{slug}')
  async find(@PathVariable() slug: string, @AuthenticationPrincipal() me?: Caller): Promise<{ article: Article }> {
    return { article: await this.reader.find(slug, me) };
  }

  @PostMapping('/articles')
  @ResponseStatus(201)
  async publish(
    @RequestBody(Publish) { article }: z.infer<typeof Publish>,
    @AuthenticationPrincipal() me: Caller,
  ): Promise<{ article: Article }> {
    return this.find(await this.articles.publish(article, me), me);
  }

  @PutMapping('/articles/{slug}')
  async edit(
    @PathVariable() slug: string,
    @RequestBody(Edit) { article }: z.infer<typeof Edit>,
    @AuthenticationPrincipal() me: Caller,
  ): Promise<{ article: Article }> {
    return this.find(await this.articles.edit(slug, article), me);
  }

  @DeleteMapping('/articles/{slug}')
  @ResponseStatus(204)
  remove(@PathVariable() slug: string): Promise<void> {
    return this.articles.remove(slug);
  }

  @PostMapping('/articles/{slug}/favorite')
  async favorite(@PathVariable() slug: string, @AuthenticationPrincipal() me: Caller): Promise<{ article: Article }> {
    await this.articles.favorite(slug, me);
    return this.find(slug, me);
  }

  @DeleteMapping('/articles/{slug}/favorite')
  async unfavorite(@PathVariable() slug: string, @AuthenticationPrincipal() me: Caller): Promise<{ article: Article }> {
    await this.articles.unfavorite(slug, me);
    return this.find(slug, me);
  }

  @GetMapping('/tags')
  async tags(): Promise<{ tags: string[] }> {
    return { tags: await this.reader.tags() };
  }
}
