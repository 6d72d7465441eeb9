import fs from 'node:fs';
import path from 'node:path';

/** The error codes that a package's source can throw: the upper-case literals that are given as a `code`, or to an error. */
export function errorCodesOf(dir) {
  const src = path.join(dir, 'src');
  const files = fs.readdirSync(src, { recursive: true }).filter((file) => /(?<!\.test|\.fixture)\.ts$/.test(file));
  const values = files.flatMap(
    (file) =>
      fs
        .readFileSync(path.join(src, file), 'utf8')
        .match(/\bcode(?::| =) [^,\n]+|(?:Error|explain)\((?:\w+, )?\s*'\w+'/g) ?? [],
  );
  return [...new Set(values.flatMap((value) => value.match(/(?<=')(?!ERR_)[A-Z]+(?:_[A-Z\d]+)+(?=')/g) ?? []))].sort();
}
