import { MapPropertySource, VernalError, type FileResource, type Place } from '@vernal/context';
import { nestedTooDeeply, NESTING_LIMIT, originAt } from '@vernal/context/internal';
import { YamlFlattener } from './yaml-flattener';
import { explainYamlError } from './yaml-mistakes';

/** One source for each document that has properties, in the file's order. */
export function loadYamlFile(resource: FileResource, name: string): MapPropertySource[] {
  const text = resource.readText().replace(/\r\n?/g, '\n');
  if (!/^[^\S\n]*[^\s#]/m.test(text)) return [];

  const yaml = require('yaml') as typeof import('yaml');
  const lineCounter = new yaml.LineCounter();
  const placeOf = (offset: number): Required<Place> => {
    const { line, col } = lineCounter.linePos(offset);
    return { file: resource.path, line, column: col };
  };
  const parser = new yaml.Parser(lineCounter.addNewLine);
  // The failsafe schema leaves all scalars as text. The library's own check for duplicate keys is quadratic.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });

  function* tokens() {
    lineCounter.addNewLine(0);
    for (const lexeme of new yaml.Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > NESTING_LIMIT + 2) throw nestedTooDeeply(originAt(placeOf(parser.offset)));
    }
    yield* parser.end();
  }

  const flattener = new YamlFlattener(yaml, placeOf);
  const documents = [...composer.compose(tokens())];
  const sources = documents.map(({ errors: [error], contents }, index) => {
    if (error) {
      const place = placeOf(error.pos[0]);
      const lines = text.split('\n').slice(place.line - 1, placeOf(error.pos[1]).line);
      throw new VernalError({ code: 'YAML_MALFORMED', ...explainYamlError(error, lines), place });
    }
    const source = new MapPropertySource(documents.length > 1 ? `${name} (document #${index})` : name);
    if (contents) flattener.flatten(contents, source);
    return source;
  });
  return sources.filter((source) => source.getPropertyNames().length > 0);
}
