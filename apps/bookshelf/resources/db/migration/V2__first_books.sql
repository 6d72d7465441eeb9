insert into book (title, author, copies, available) values
  ('Persuasion', 'Jane Austen', 2, 2),
  ('Frankenstein', 'Mary Shelley', 1, 1),
  ('The Time Machine', 'H. G. Wells', 3, 3);
