import { VernalError, type Place } from '@vernal/context';
import type { YAMLError } from 'yaml';
import { BUILD_TOKEN_ADVICE, holdsBuildToken } from '../build-tokens';
import type { Advice } from './advice';

/** Values that are commonly written on a line of their own, and have a colon near their start. */
const COLON_VALUE =
  /^(\d|[\w+.-]+:\/\/|(jdbc|r2dbc|classpath|file|optional|configtree|env|mailto|urn|arn|localhost|data):)/;

const MISSING_SPACE: Advice = {
  description: 'A key must be followed by a colon and a space.',
  action: 'Write "key: value". If the whole text is meant as one value, put it in quotes.',
};

const ODD_SPACE: Advice = {
  description: 'The colon is followed by a no-break or wide space.',
  action: 'Use an ordinary space.',
};

export const ODD_INDENTATION: Advice = {
  description: 'The line is indented with no-break or wide spaces, which YAML takes for part of the key.',
  action: 'Indent with ordinary spaces.',
};

/** In place of the library's messages that quote the value in their middle. */
const UNQUOTED: Partial<Record<YAMLError['code'], string>> = {
  TAG_RESOLVE_FAILED: 'the value starts with !, which makes it a tag, and the tag is malformed',
  BAD_DQ_ESCAPE: 'a backslash between double quotes starts no known escape. Double it, or use single quotes',
  BAD_DIRECTIVE: 'a line that starts with % is no known directive',
};

export function malformedYaml(place: Place, advice: Advice): VernalError {
  return new VernalError({ code: 'YAML_MALFORMED', ...advice, place });
}

/** `port:8080` and `port=8080` are not entries to YAML, but plain text. */
export function looksLikeEntry(text: string): boolean {
  return (
    /^[^\s:=：]+(:[\S\u00a0\u3000]|：| ?=(?!=*$))/.test(text) && !COLON_VALUE.test(text) && !/^[$#]\{|^\//.test(text)
  );
}

/** Why such text is no entry. */
export function whyNoEntry(text: string): Advice {
  return /:[\u00a0\u3000]/.test(text) ? ODD_SPACE : MISSING_SPACE;
}

/** `lines` are those that the error spans. The advice never quotes them, as they may hold secrets. */
export function explainYamlError({ code, message }: YAMLError, lines: readonly string[]): Advice {
  if (code === 'TAB_AS_INDENT' || lines.some((line) => /^ *\t\s*[^\s#]/.test(line))) {
    return { description: 'YAML does not allow a tab as indentation.', action: 'Indent with spaces.' };
  }
  if (lines.some((line) => /^ *[\u00a0\u3000]/.test(line))) return ODD_INDENTATION;
  if (lines.some((line) => whyNoEntry(line) === ODD_SPACE)) return ODD_SPACE;
  if (lines.some((line) => line.startsWith('```'))) {
    return { description: 'The file holds a Markdown code fence.', action: 'Remove the lines that start with ```.' };
  }
  if (lines.some((line) => !/:(\s|$)/.test(line) && /^\s*[^\s#-]/.test(line) && looksLikeEntry(line.trim()))) {
    return MISSING_SPACE;
  }
  if (code === 'BAD_SCALAR_START' && lines.some(holdsBuildToken)) {
    return {
      description: 'The value is a Maven token, and YAML lets no value start with @.',
      action: BUILD_TOKEN_ADVICE,
    };
  }
  if (lines.some((line) => /[:,[-]\s*\*\s*($|[,\]#])/.test(line))) {
    return { description: 'To YAML, a bare * begins an alias.', action: "Put it in quotes: '*'." };
  }
  const hasCurlyQuote = lines.some((line) => /[“”‘’]/.test(line));
  return {
    description: `The file is not valid YAML: ${UNQUOTED[code] ?? message.replace(/((?<=\S): |\s"(?!quote))[^]*$/, '').replace(/\.$/, '')}.`,
    action: hasCurlyQuote
      ? 'Replace the curly quotes with straight quotes (").'
      : 'Check the indentation. Put a value in quotes if it holds ": ", starts with one of @ ` % * & ! | > [ {, or is a placeholder inside [ ] or { }.',
  };
}
