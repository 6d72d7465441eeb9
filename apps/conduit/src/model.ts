// What the API answers with.

export type Profile = { username: string; bio: string | null; image: string | null; following: boolean };
export type Account = Omit<Profile, 'following'> & { email: string };
export type Comment = { id: number; body: string; createdAt: Date; updatedAt: Date; author: Profile };
export type Article = Omit<Comment, 'id'> & Heading & { favorited: boolean; favoritesCount: number };
export type ArticleList = { articles: Omit<Article, 'body'>[]; articlesCount: number };
type Heading = { slug: string; title: string; description: string; tagList: string[] };
