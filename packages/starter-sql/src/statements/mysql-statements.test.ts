import { splitStatements } from './split-statements';
import { withoutValues } from './tokens';

const textsOf = (script, syntax = 'mysql') => splitStatements(script, syntax).map(({ text }) => text.trim());

test.each([
  String.raw`select 'a\'; b', "c\"; d", 'e\\', 'f'';'`,
  'select `a;``\\` from t',
  "select 1 # it's; so\n + 2 -- it's;\n + 3--4 /* ; /* */",
  '/*!40101 SET NAMES utf8 */',
  '/*!50003 CREATE*/ /*!50017 DEFINER=`a`@`%`*/ /*!50003 TRIGGER t before insert on x for each row begin do 1; end */',
  'create table delimiter (delimiter int, begin int, end int)',
  'begin',
  'create procedure p() begin end',
  'create procedure if not exists p() select if(a, b, c), repeat(a, 2), begin, end from t',
  'create function f() returns int return case when a then 1 else 2 end',
  'create trigger t before insert on x for each row if (new.a) then set new.end = 1; elseif b then do 1; end if',
  `create definer = root@localhost procedure p() top: begin
     declare continue handler for not found begin set a = 1; end;
     drop table if exists t; select end from t;
     if not exists (select 1, 2) then set a = case b when 1 then if(a, 1, 2) end; end if;
     case a when 1 then do 1; else begin end; end case;
     l: loop leave l; end loop l; while a do do 1; end while; repeat do 1; until a end repeat;
   end top`,
  'begin not atomic for i in 1..3 do do i; end for; end',
])('%s is one statement', (text) => expect(textsOf(`do 0; ${text};\ndo 9`)).toEqual(['do 0', text, 'do 9']));

test.each(['$$', '//', ';;', '|'])('DELIMITER %s holds until the next', (mark) => {
  const body = `create procedure p() begin select '${mark}'; end`;
  const script = `------\ndo 0;\ndelimiter ${mark}\n${body}${mark}\ndo 1 ${mark}\n# back\nDELIMITER ;\ndo 2;;do 3`;
  expect(splitStatements(script, 'mysql').map(({ text, line }) => [line, text.trim()])).toEqual([
    [2, 'do 0'],
    [4, body],
    [5, 'do 1'],
    [8, 'do 2'],
    [8, 'do 3'],
  ]);
});

test("a backslash is plain where the server's mode or the script's says so", () => {
  expect(textsOf("do 'a\\'; do 1", 'mysql-without-escapes')).toHaveLength(2);
  expect(textsOf("set sql_mode = 'NO_BACKSLASH_ESCAPES'; do 'a\\'; set sql_mode = @old; do 'a\\';'")).toHaveLength(4);
});

test('the log shows no string in either kind of quotes', () => {
  expect(withoutValues('select `a`, "b\\" c", \'d\\\' e\', 0x1f # f', 'mysql')).toBe('select `a`, ?, ?, ?');
});
