import { h } from '../dom';
import type { Term } from '../endpoint';
import type { Session } from '../session';
import { outwardLink, resourceButton } from './resources';

export const xsd = 'http://www.w3.org/2001/XMLSchema#';

const geo = 'http://www.opengis.net/ont/geosparql#';
const geometryTypes = new Set(['wktLiteral', 'gmlLiteral', 'geoJSONLiteral'].map(name => geo + name));
const numericTypes = new Set(
  ['integer', 'decimal', 'double', 'float', 'long', 'int', 'short', 'byte', 'unsignedLong', 'unsignedInt', 'unsignedShort',
    'unsignedByte', 'positiveInteger', 'negativeInteger', 'nonNegativeInteger', 'nonPositiveInteger'].map(name => xsd + name));

/** No column is wider, and laying out megabytes of hidden text would make scrolling slow. */
const longestInCell = 400;

export function isNumeric(term: Term | undefined): boolean {
  return numericTypes.has(term?.datatype ?? '');
}

export function isGeometry(term: Term | undefined): boolean {
  return geometryTypes.has(term?.datatype ?? '');
}

export function fullText(term: Term): string {
  return term.type === 'bnode' ? `_:${term.value}` : term.value;
}

export function clipped(text: string): string {
  return text.length > longestInCell ? `${text.slice(0, longestInCell)}…` : text;
}

/** The language or datatype. A number's looks tell enough. */
export function annotation(session: Session, term: Term): string {
  if (term['xml:lang']) {
    return `@${term['xml:lang']}`;
  }
  return term.datatype && !isNumeric(term) ? session.shorten(term.datatype) : '';
}

export function termNodes(session: Session, term: Term): HTMLElement[] {
  if (term.type === 'uri') {
    const controls = [resourceButton(session, term.value), outwardLink(term.value, '↗')].filter(control => control !== null);
    for (const control of controls) {
      control.tabIndex = -1;
    }
    return controls;
  }
  const value = h('span', { class: term.type === 'bnode' ? 'term-value muted' : 'term-value' }, clipped(fullText(term)));
  const note = annotation(session, term);
  return note ? [value, h('span', { class: 'term-note' }, note)] : [value];
}
