import { verbsOf } from './verbs';

test.each([
  ['SELECT 1', ['select']],
  ["# why\n((select ';') union select 2);", ['select']],
  ['with a as (select 1) select * from a for update', ['select']],
  ['with a (n) as (select 1) delete from t where n in (select n from a)', ['delete']],
  ['/*!50001 use other */; call p()', ['use', 'call']],
  ['-- nothing', []],
])('%j does %j', (sql, verbs) => expect(verbsOf(sql, 'mysql')).toEqual(verbs));
