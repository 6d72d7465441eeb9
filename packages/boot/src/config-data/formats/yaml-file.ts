import {
  MapPropertySource,
  originAt,
  VernalError,
  type FileResource,
  type Place,
  type Required,
} from '@vernal/context';
import { checkNesting } from '@vernal/context/internal';
import { indentContinuations } from './yaml-continuations';
import { YamlFlattener } from './yaml-flattener';
import { explainYamlError } from './yaml-mistakes';

type Yaml = typeof import('yaml');

/** One source for each document that has properties, in the file's order. */
export function loadYamlFile(
  resource: FileResource,
  name: string,
  warn: (message: string) => void,
): MapPropertySource[] {
  const text = resource.readText().replace(/\r\n?/g, '\n');
  if (!/^[^\S\n]*[^\s#]/m.test(text)) return [];

  const yaml = require('yaml') as Yaml;
  const strict = parse(yaml, text, resource.path);
  const { documents, placeOf, error } = strict.error
    ? parse(yaml, indentContinuations(yaml, text), resource.path)
    : strict;
  // A quote that is never closed makes a later line fail once it is indented, so the first error is the true one.
  if (error) throw strict.error!;

  const flattener = new YamlFlattener(yaml, placeOf);
  const sources = documents.map(({ contents }, index) => {
    const source = new MapPropertySource(documents.length > 1 ? `${name} (document #${index})` : name);
    if (contents) flattener.flatten(contents, source);
    return source;
  });
  for (const place of flattener.swallowedValues()) {
    warn(
      `${originAt(place).description}: YAML takes the word that starts with & for an anchor, and not for the value. If it is the value, put it in quotes.`,
    );
  }
  return sources.filter((source) => source.getPropertyNames().length > 0);
}

function parse(yaml: Yaml, text: string, file: string) {
  const lineCounter = new yaml.LineCounter();
  const placeOf = (offset: number): Required<Place> => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const parser = new yaml.Parser(lineCounter.addNewLine);
  // The failsafe schema leaves all scalars as text. The library's own check for duplicate keys is quadratic.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });

  function* tokens() {
    lineCounter.addNewLine(0);
    for (const lexeme of new yaml.Lexer().lex(text)) {
      yield* parser.next(lexeme);
      checkNesting(parser.stack.length - 2, () => originAt(placeOf(parser.offset)));
    }
    yield* parser.end();
  }

  const documents = [...composer.compose(tokens())];
  // Spring Boot takes "text"#note for a value and a comment.
  const first = documents
    .flatMap(({ errors }) => errors)
    .find(({ code, pos }) => code !== 'MISSING_CHAR' || text[pos[0]] !== '#');
  if (!first) return { documents, placeOf, error: undefined };
  const place = placeOf(first.pos[0]);
  const lines = text.split('\n').slice(place.line - 1, placeOf(first.pos[1]).line);
  return {
    documents,
    placeOf,
    error: new VernalError({ code: 'YAML_MALFORMED', ...explainYamlError(first, lines), place }),
  };
}
