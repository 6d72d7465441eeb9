create table account (
  id serial primary key,
  username text not null unique,
  email text not null unique,
  password text not null,
  bio text,
  image text
);

create table follow (
  follower_id integer not null references account on delete cascade,
  followed_id integer not null references account on delete cascade,
  primary key (follower_id, followed_id)
);

create table article (
  id serial primary key,
  slug text not null unique,
  title text not null,
  description text not null,
  body text not null,
  author_id integer not null references account,
  created_at timestamptz not null,
  updated_at timestamptz not null
);
create index article_author on article (author_id);

create table tag (
  article_id integer not null references article on delete cascade,
  name text not null,
  primary key (article_id, name)
);
create index tag_name on tag (name);

create table favorite (
  article_id integer not null references article on delete cascade,
  account_id integer not null references account on delete cascade,
  primary key (article_id, account_id)
);

create table comment (
  id serial primary key,
  article_id integer not null references article on delete cascade,
  author_id integer not null references account,
  body text not null,
  created_at timestamptz not null
);
create index comment_article on comment (article_id);
