import { h } from '../dom';
import type { Session } from '../session';

/** What IRIREF allows. It has no escapes that would carry the other characters. */
const writableIri = /^[a-z][a-z0-9+.-]*:[^\0- <>"{}|^`\\]*$/i;

/** An IRI in a query's pattern, with the filter that must follow the pattern if the IRI cannot be written as it is. */
export function inPattern(iri: string, variable: string): { term: string; filter: string } {
  if (writableIri.test(iri)) {
    return { term: `<${iri}>`, filter: '' };
  }
  // A "u" after an escaped backslash is escaped too, since a parser may replace \u sequences before anything else.
  const text = JSON.stringify(iri).replace(/\\\\(u?)/gi, (_, u: string) => '\\\\' + (u && (u === 'u' ? '\\u0075' : '\\u0055')));
  return { term: `?${variable}`, filter: ` FILTER(isIRI(?${variable}) && STR(?${variable}) = ${text})` };
}

/** Shows what the data says about a resource, in either direction and in any graph. */
export function openResource(session: Session, iri: string): void {
  const { term, filter } = inPattern(iri, 'resource');
  const branches = (pattern: string, direction: string) =>
    [pattern, `GRAPH ?graph { ${pattern} }`].map(scoped => `  { ${scoped}${filter} BIND("${direction}" AS ?direction) }`);
  const union = [...branches(`${term} ?property ?value`, 'outgoing'), ...branches(`?value ?property ${term}`, 'incoming')];
  const text = `SELECT ?direction ?property ?value ?graph WHERE {\n${union.join(' UNION\n')}\n}\nORDER BY DESC(?direction) ?property\n`;
  session.open(text, 'sparql', true);
}

export function resourceButton(session: Session, iri: string): HTMLElement {
  const button = h('button', { type: 'button', class: 'resource', title: iri }, session.shorten(iri));
  button.addEventListener('click', () => {
    openResource(session, iri);
  });
  return button;
}

/** Only the web's own schemes make a link: `javascript:` and `data:` would run what the data says. */
export function outwardLink(iri: string, label: string): HTMLElement | null {
  if (!/^https?:\/\//i.test(iri)) {
    return null;
  }
  const attributes = { class: 'outward', href: iri, target: '_blank', rel: 'noopener noreferrer', title: 'Open on the web' };
  return h('a', { ...attributes, 'aria-label': `Open ${iri} on the web` }, label);
}
