import { randomBytes } from 'node:crypto';
import { springBootTest } from '@vernal/test';
import { describeEachDatabase } from '#testing/postgres';
import { ConduitApplication } from './main';

describeEachDatabase((newUrl) => {
  let app, ada, lin;
  const as = (token) => async (line, json?) => {
    const [method, path] = line.split(' ');
    const headers = token ? { authorization: `Token ${token}` } : {};
    const response = await app.fetch(`/api${path}`, { method, headers, json });
    return { status: response.status, ...JSON.parse((await response.text()) || '{}') };
  };
  const anyone = as(undefined);
  const account = (username) => ({ username, email: `${username}@example.org`, password: 'correct horse' });
  const register = async (username) => as((await anyone('POST /users', { user: account(username) })).user.token);
  const publish = async (author, title, tagList = []) =>
    (await author('POST /articles', { article: { title, description: 'd', body: 'b', tagList } })).article.slug;

  beforeAll(async () => {
    const properties = { 'spring.datasource.url': await newUrl(), CONDUIT_SECRET: randomBytes(32).toString('hex') };
    app = await springBootTest(ConduitApplication, { properties });
    [ada, lin] = [await register('ada'), await register('lin')];
  });
  afterAll(() => app.close());

  test('starts without a warning', () => {
    // A busy machine may make the start say that it is still waiting.
    const warnings = app.log.events.filter(({ level, message }) => level === 'warn' && !message.includes('waiting'));
    expect(warnings).toEqual([]);
  });

  test('a user logs in with the newest password, and a token outlasts a new name', async () => {
    const eve = await register('eve');
    const logIn = (password) => anyone('POST /users/login', { user: { email: 'EVE@example.org', password } });
    await eve('PUT /user', { user: { username: 'eva', password: 'another horse', bio: 'Hi' } });
    expect((await logIn('correct horse')).status).toBe(401);
    const user = { username: 'eva', email: 'eve@example.org', bio: 'Hi', image: null, token: expect.any(String) };
    expect(await logIn('another horse')).toEqual({ status: 200, user });
    expect(await eve('GET /user')).toEqual({ status: 200, user });
  });

  test('bad input and a taken name get 422', async () => {
    expect(await anyone('POST /users', { user: account('ada') })).toMatchObject({
      status: 422,
      errors: { body: [expect.stringContaining('taken')] },
    });
    expect((await anyone('POST /users', { user: { username: 'a/b' } })).errors.body).toHaveLength(3);
    for (const line of ['GET /articles?limit=0', 'GET /articles?tag=%00', 'DELETE /articles/a/comments/9999999999'])
      expect([line, (await ada(line)).status]).toEqual([line, 422]);
  });

  test.each(['GET /user', 'GET /articles/feed', 'POST /articles', 'POST /profiles/ada/follow', 'DELETE /articles/a'])(
    '%s needs a token',
    async (line) => expect((await anyone(line)).status).toBe(401),
  );

  test('the test kit sends a request as a user, to whom the rules apply', async () => {
    const slug = await publish(ada, 'Mine');
    const remove = (id) =>
      app.fetch(`/api/articles/${slug}`, { method: 'DELETE', user: { name: 'x', principal: { id } } });
    expect([(await remove(2)).status, (await remove(1)).status]).toEqual([403, 204]);
  });

  test('only its author changes an article', async () => {
    const slug = await publish(ada, 'Über Engines', ['b', 'a', 'a']);
    expect((await lin(`PUT /articles/${slug}`, { article: { body: 'x' } })).status).toBe(403);
    expect((await lin(`DELETE /articles/${slug}`)).status).toBe(403);
    const { article } = await ada(`PUT /articles/${slug}`, { article: { title: 'Looms' } });
    expect(article).toMatchObject({ slug: expect.stringMatching(/^looms-/), body: 'b', tagList: ['a', 'b'] });
    expect((await ada(`DELETE /articles/${article.slug}`)).status).toBe(204);
    expect((await ada(`DELETE /articles/${article.slug}`)).status).toBe(404);
  });

  test('only its author deletes a comment, and only under its article', async () => {
    const [slug, other] = [await publish(ada, 'Same'), await publish(ada, 'Same')];
    const { comment } = await lin(`POST /articles/${slug}/comments`, { comment: { body: 'Hm' } });
    expect((await anyone(`GET /articles/${slug}/comments`)).comments).toEqual([comment]);
    expect((await ada(`DELETE /articles/${slug}/comments/${comment.id}`)).status).toBe(403);
    expect((await lin(`DELETE /articles/${other}/comments/${comment.id}`)).status).toBe(404);
    expect((await lin(`DELETE /articles/${slug}/comments/${comment.id}`)).status).toBe(204);
    expect((await anyone(`GET /articles/${slug}/comments`)).comments).toEqual([]);
  });

  test('lists, the feed and favorites are as each reader sees them', async () => {
    const [first, second] = [await publish(lin, 'One', ['tea']), await publish(lin, 'Two', ['tea'])];
    for (const line of ['POST /profiles/lin/follow', `POST /articles/${first}/favorite`])
      await ada(line).then(() => ada(line));
    const liked = { slug: first, favoritesCount: 1 };
    expect(await ada('GET /articles/feed?offset=1')).toMatchObject({
      articlesCount: 2,
      articles: [{ ...liked, favorited: true, author: { following: true } }],
    });
    expect(await anyone('GET /articles?favorited=ada')).toMatchObject({
      articles: [{ ...liked, favorited: false, author: { following: false } }],
    });
    expect(await anyone('GET /articles?tag=tea&author=lin&limit=1')).toMatchObject({
      articlesCount: 2,
      articles: [{ slug: second }],
    });
    expect((await anyone('GET /tags')).tags).toEqual(['tea']);
    expect((await ada(`DELETE /articles/${first}/favorite`)).article.favoritesCount).toBe(0);
    await ada('DELETE /profiles/lin/follow');
    expect(await ada('GET /articles/feed')).toEqual({ status: 200, articles: [], articlesCount: 0 });
  });
});
