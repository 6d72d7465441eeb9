create table visits (
  name text not null
);
