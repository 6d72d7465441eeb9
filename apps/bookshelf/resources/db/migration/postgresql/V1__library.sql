create table book (
  id bigint generated always as identity primary key,
  title text not null,
  author text not null,
  copies integer not null,
  available integer not null check (available between 0 and copies)
);

create table member (name text primary key);

create table loan (
  id bigint generated always as identity primary key,
  book_id bigint not null references book,
  member text not null references member,
  due_on date not null,
  returned_on date
);

create index open_loan on loan (member) where returned_on is null;
