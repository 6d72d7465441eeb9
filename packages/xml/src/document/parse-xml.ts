import { VernalError, type Place } from '@vernal/core';
import type { SaxesTagNS } from 'saxes';
import { SPRING_SCHEMA, type XmlAttribute, type XmlElement } from './xml-element';

const DEPTH_LIMIT = 200;
/** Namespace declarations, `xml:lang` and schema locations say nothing about beans. */
const IGNORED_NAMESPACES = /^http:\/\/www\.w3\.org\/(2000\/xmlns\/|2001\/XMLSchema-instance|XML\/1998\/namespace)$/;

type OpenElement = Omit<XmlElement, 'children' | 'text'> & { children: XmlElement[]; text: string };

/** Gives the root element. It reads nothing but `source`: no DTD, schema or entity is fetched or expanded. */
export function parseXml(source: string, file: string): XmlElement {
  const { SaxesParser } = require('saxes') as typeof import('saxes');
  // XML allows no space before the declaration, which a template literal or a paste often leaves. Lines stay in place.
  const text = source.replace(/\r\n?/g, '\n').replace(/^\uFEFF?(\s*)(<\?xml\s[^>]*>)/, '$2$1');
  const parser = new SaxesParser({ xmlns: true });
  const placeAt = placeFinder(text, file);
  refuseStrayAmpersand(text, placeAt);
  const open: OpenElement[] = [];
  let root: XmlElement | undefined;
  let lastClosed: XmlElement | undefined;

  const malformed = (description: string, action: string): VernalError =>
    new VernalError({ code: 'XML_MALFORMED', description, place: { file, line: parser.line }, action });
  const addText = (more: string): void => {
    if (open.length > 0) open.at(-1)!.text += more;
  };

  parser.on('error', ({ message }) => {
    const reason = message.replace(/^\d+:\d+: |\.$/g, '');
    throw malformed(`The file is not well-formed XML: ${reason}.`, adviceFor(reason, lastClosed));
  });
  parser.on('doctype', (doctype) => {
    if (!doctype.replace(/"[^"]*"|'[^']*'/g, '').includes('[')) return;
    throw new VernalError({
      code: 'XML_DOCTYPE_REFUSED',
      description: 'A DOCTYPE may not declare entities, nor anything else.',
      place: placeAt(text.lastIndexOf('<!DOCTYPE', parser.position)),
      action: 'Remove the DOCTYPE. Use ${…} placeholders for shared values, and <import> for other files.',
    });
  });
  parser.on('opentag', (tag) => {
    if (open.length >= DEPTH_LIMIT) throw malformed(`Elements nest more than ${DEPTH_LIMIT} deep.`, 'Flatten them.');
    const element = elementOf(tag, placeAt(text.lastIndexOf('<', parser.position - 1)));
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on('closetag', () => void (lastClosed = open.pop()));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text).close();
  return root!;
}

/** The parser would read on to the next semicolon, and blame a line far below the URL that holds the fault. */
function refuseStrayAmpersand(text: string, placeAt: (offset: number) => Place): void {
  for (const match of text.matchAll(/<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|<[?!][^>]*|&(?![#\w.:-]+;)/g)) {
    if (match[0] !== '&') continue;
    const description = 'The file is not well-formed XML: an & starts no entity.';
    throw new VernalError({ code: 'XML_MALFORMED', description, place: placeAt(match.index), action: 'Write &amp;.' });
  }
}

function adviceFor(reason: string, lastClosed: XmlElement | undefined): string {
  if (reason === 'unexpected close tag' && lastClosed) {
    return `Close the <${lastClosed.name}> of line ${lastClosed.place.line} first.`;
  }
  if (reason.includes('root element')) return 'Put the definitions in a <beans> element.';
  const prefix = /^unbound namespace prefix: "(\w+)"/.exec(reason)?.[1];
  if (!prefix) return 'Correct the markup. In text and attributes, < is written &lt;.';
  const isSprings = ['p', 'c', 'util', 'context'].includes(prefix);
  return `Declare it on <beans>: xmlns:${prefix}="${isSprings ? SPRING_SCHEMA + prefix : '…'}".`;
}

function elementOf(tag: SaxesTagNS, place: Place): OpenElement {
  const attributes = Object.create(null) as Record<string, string>;
  const prefixedAttributes: XmlAttribute[] = [];
  for (const { local, uri, value } of Object.values(tag.attributes)) {
    if (uri === '') attributes[local] = value;
    else if (!IGNORED_NAMESPACES.test(uri)) prefixedAttributes.push({ name: local, namespace: uri, value });
  }
  return { name: tag.local, namespace: tag.uri, attributes, prefixedAttributes, children: [], text: '', place };
}

/** Counts lines once, for offsets that never go back. */
function placeFinder(text: string, file: string): (offset: number) => Place {
  let line = 1;
  let counted = 0;
  return (offset) => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return { file, line };
  };
}
