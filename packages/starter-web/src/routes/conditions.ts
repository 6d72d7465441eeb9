import type { IncomingHttpHeaders } from 'node:http';
import type { MappingOptions } from '../annotations/mappings';
import { includesType, negotiate, precisionOf } from '../http/media-types';
import { ResponseStatusError } from '../http/response-status-error';

/** `name`, `!name`, `name=value` or `name!=value`. */
export interface Expression {
  readonly text: string;
  readonly name: string;
  readonly value: string | undefined;
  readonly isNegated: boolean;
}

/** What a route asks of a request, beyond its verb and path. */
export interface Conditions {
  readonly params: readonly Expression[];
  readonly headers: readonly Expression[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
}

/** As much of a request as the conditions look at. */
export interface Asking {
  readonly headers: IncomingHttpHeaders;
  readonly hasBody: boolean;
  readonly valuesOf: (param: string) => readonly unknown[];
}

/** A method's `params` and `headers` add to its class's, and its content types replace them. Throws a `SyntaxError`. */
export function readConditions(
  own: MappingOptions,
  outer: MappingOptions,
  resolve: (text: string) => string,
): Conditions {
  const listOf = (given: string | readonly string[] = []): string[] => [given].flat().map(resolve);
  const headers = [...listOf(outer.headers), ...listOf(own.headers)]
    .map(expressionOf)
    .map((header) => ({ ...header, name: header.name.toLowerCase() }));
  // As in Spring, these two are compared as content types.
  const isType = ({ name, value }: Expression): boolean =>
    value !== undefined && ['accept', 'content-type'].includes(name);
  const typesOf = (option: 'consumes' | 'produces', header: string): string[] => {
    const named = headers.filter((each) => isType(each) && each.name === header);
    const types = named.flatMap(({ value, isNegated }) =>
      value!.split(',').map((type) => (isNegated ? '!' : '') + type.trim()),
    );
    return [...listOf(own[option] ?? outer[option]), ...types];
  };
  return {
    params: [...listOf(outer.params), ...listOf(own.params)].map(expressionOf),
    headers: headers.filter((header) => !isType(header)),
    consumes: typesOf('consumes', 'content-type'),
    produces: typesOf('produces', 'accept'),
  };
}

function expressionOf(text: string): Expression {
  const [, not, name, operator, value] = /^(!?)([^!=]+)(?:(!?=)(.*))?$/s.exec(text) ?? [];
  if (!name?.trim() || (not && operator)) throw new SyntaxError(`"${text}"`);
  return { text, name: name.trim(), value: value?.trim(), isNegated: not === '!' || operator === '!=' };
}

/** Equal for two routes that no request could tell apart by their conditions. Empty when there are none. */
export function conditionsKey({ params, headers, consumes, produces }: Conditions): string {
  const spell = ({ name, value, isNegated }: Expression): string => JSON.stringify([name, value, isNegated]);
  const tidy = (type: string): string => type.toLowerCase().replace(/\s/g, '');
  const lists = [params.map(spell), headers.map(spell), consumes.map(tidy), produces.map(tidy)];
  return lists.some((list) => list.length > 0) ? JSON.stringify(lists.map((list) => list.sort())) : '';
}

export interface Verdict {
  /** Among routes of one path, the highest is chosen. One that refuses is below all that do not. */
  readonly rank: readonly number[];
  /** The content type to answer with. */
  readonly type?: string;
  readonly refusal?: () => ResponseStatusError;
}

/** The order is Spring's, in which the route that gets furthest explains a refusal. */
export function judge({ params, headers, consumes, produces }: Conditions, asking: Asking): Verdict {
  const refuse = (stage: number, status: number, detail: string, sent = {}): Verdict => ({
    rank: [stage],
    refusal: () => new ResponseStatusError(status, detail, { headers: sent }),
  });
  const consumed = consumes.length > 0 ? consumedRank(consumes, asking) : 0;
  if (consumed === undefined) {
    const accept = consumes.filter((type) => !type.startsWith('!')).join(', ');
    return refuse(0, 415, `Send the body as ${either(consumes)}.`, accept ? { accept } : {});
  }
  const produced = negotiate(asking.headers.accept, produces);
  if (produces.length > 0 && !produced) return refuse(1, 406, `The response can be ${either(produces)}.`);
  if (!params.every((param) => holds(param, asking.valuesOf(param.name)))) {
    return refuse(2, 400, `The parameters must meet ${params.map(({ text }) => `"${text}"`).join(' and ')}.`);
  }
  // The value of a header may be a secret.
  if (!headers.every((header) => holds(header, [asking.headers[header.name] ?? []].flat()))) {
    return refuse(3, 404, 'Nothing here answers a request with these headers.');
  }
  const weigh = (list: readonly Expression[]): number[] => [
    list.length,
    list.filter(({ value, isNegated }) => value !== undefined && !isNegated).length,
  ];
  // A route that names no type is the choice of a client that names none, and the last resort of any other.
  const [quality = 0, precision = 0, position = 0, offered = 0] = produced?.rank ?? [];
  const isNamed = produces.length > 0;
  const wanted =
    isNamed && produced!.type !== '*/*'
      ? [precision > 0 ? quality : 0, precision, position, offered]
      : [0, 0, 0, Infinity];
  return {
    rank: [4, ...weigh(params), ...weigh(headers), consumed, ...wanted],
    type: isNamed ? produced!.type : undefined,
  };
}

function consumedRank(consumes: readonly string[], { headers, hasBody }: Asking): number | undefined {
  const sent = headers['content-type'] ?? 'application/octet-stream';
  const wanted = consumes.filter((range) => !range.startsWith('!'));
  const isRuledOut = consumes.some((range) => range.startsWith('!') && includesType(range.slice(1), sent));
  const fitting = (wanted.length > 0 ? wanted : ['*/*']).filter((range) => includesType(range, sent));
  if (fitting.length > 0 && !isRuledOut) return 1 + Math.max(...fitting.map(precisionOf));
  return hasBody ? undefined : -1;
}

function holds({ value, isNegated }: Expression, given: readonly unknown[]): boolean {
  return (value === undefined ? given.length > 0 : given.includes(value)) !== isNegated;
}

const either = (types: readonly string[]): string =>
  types.map((type) => type.replace(/^!/, 'anything but ')).join(' or ');
