// Written by `vernal db types`. Change the migrations, and run it again.
import type { Generated } from '@vernal/starter-sql';

export interface Schema {
  account: {
    id: Generated<number>;
    username: string;
    email: string;
    password: string;
    bio: string | null;
    image: string | null;
  };
  article: {
    id: Generated<number>;
    slug: string;
    title: string;
    description: string;
    body: string;
    author_id: number;
    created_at: Date;
    updated_at: Date;
  };
  comment: {
    id: Generated<number>;
    article_id: number;
    author_id: number;
    body: string;
    created_at: Date;
  };
  favorite: {
    article_id: number;
    account_id: number;
  };
  follow: {
    follower_id: number;
    followed_id: number;
  };
  tag: {
    article_id: number;
    name: string;
  };
}
