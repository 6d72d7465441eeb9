import { MapPropertySource, originAt, type FileResource, type Place, type Required } from '@vernal/context';
import { checkNesting } from '@vernal/context/internal';
import type { Warn } from './advice';
import { indentContinuations, type Yaml } from './yaml-continuations';
import { YamlFlattener } from './yaml-flattener';
import { explainYamlError, malformedYaml } from './yaml-mistakes';

/** One source for each document that has properties, in the file's order. */
export function loadYamlFile(name: string, resource: FileResource, warn: Warn): MapPropertySource[] {
  const text = resource.readText().replace(/\r\n?/g, '\n');
  if (!/^[^\S\n]*[^\s#]/m.test(text)) return [];

  const yaml = require('yaml') as Yaml;
  const { documents, placeOf } = parseLeniently(yaml, text, resource.path);
  const flattener = new YamlFlattener(yaml, placeOf);
  const sources = documents.map(({ contents }, index) => {
    const source = new MapPropertySource(documents.length > 1 ? `${name} (document #${index})` : name);
    if (contents) flattener.flatten(contents, source);
    return source;
  });
  flattener.warnOfSwallowedValues(warn);
  return sources.filter((source) => source.getPropertyNames().length > 0);
}

function parseLeniently(yaml: Yaml, text: string, file: string): ReturnType<typeof parse> {
  const strict = parse(yaml, text, file);
  if (!strict.error) return strict;
  const repaired = parse(yaml, indentContinuations(yaml, text), file);
  if (!repaired.error) return repaired;
  // A quote that is never closed makes a later line fail once it is indented, so the first error is the true one.
  const { error, placeOf } = strict;
  const place = placeOf(error.pos[0]);
  const lines = text.split('\n').slice(place.line - 1, placeOf(error.pos[1]).line);
  throw malformedYaml(place, explainYamlError(error, lines));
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
  const errors = documents.flatMap((document) => document.errors);
  // Spring Boot takes "text"#note for a value and a comment.
  return { documents, placeOf, error: errors.find(({ code, pos }) => code !== 'MISSING_CHAR' || text[pos[0]] !== '#') };
}
