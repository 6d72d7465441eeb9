import { splitStatements } from './split-statements';

test.each([
  ['sqlite', `select 'a;''b', "c;", [d;], \`e;\` /* ; */ -- ;\n from t`],
  ['sqlite', 'create trigger t after insert on a begin update a set n = case when 1 then 2 end; delete from b; end'],
  ['postgresql', `select E'a\\';', 'b\\', $$;$$, $x$ $$; $x$, a$b$, c[1] /* /* ; */ ; */ from t`],
  ['postgresql', 'create function f() returns int begin atomic select case when true then 1 end; select 2; end'],
  ['postgresql', 'create rule r as on insert to a do (delete from b; delete from c)'],
  ['postgresql', 'create trigger t after insert on a execute function begin()'],
])('on %s, "%s" is one statement', (vendor, statement) => {
  const texts = splitStatements(`${statement};select 2`, vendor).map(({ text }) => text);
  expect(texts).toEqual([statement, 'select 2']);
});

test('a statement knows its line and its first words, and empty ones are dropped', () => {
  expect(splitStatements('-- a\n;;\nDROP /* b */ Table x;\n\n  commit; -- c', 'sqlite')).toMatchObject([
    { line: 3, opening: 'drop table x' },
    { line: 5, opening: 'commit' },
  ]);
});
