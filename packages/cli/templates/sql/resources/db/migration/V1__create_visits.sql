create table visits (
  id serial primary key,
  name text not null
);
