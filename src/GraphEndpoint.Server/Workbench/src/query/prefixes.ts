import type { Vocabulary } from './catalog';
import { declaration, declaredPrefixes } from './sparql-text';

export const wellKnown = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  prov: 'http://www.w3.org/ns/prov#',
  dcat: 'http://www.w3.org/ns/dcat#',
  sh: 'http://www.w3.org/ns/shacl#',
  wgs84: 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  void: 'http://rdfs.org/ns/void#',
  schema: 'http://schema.org/',
  sdo: 'https://schema.org/',
  dbo: 'http://dbpedia.org/ontology/',
  dbr: 'http://dbpedia.org/resource/',
  wd: 'http://www.wikidata.org/entity/',
  wdt: 'http://www.wikidata.org/prop/direct/',
  geo: 'http://www.opengis.net/ont/geosparql#',
  geof: 'http://www.opengis.net/def/function/geosparql/',
  sf: 'http://www.opengis.net/ont/sf#',
  uom: 'http://www.opengis.net/def/uom/OGC/1.0/',
  ge: 'urn:graph-endpoint:',
  axis: 'urn:graph-endpoint:axis:',
  ref: 'urn:graph-endpoint:ref:',
};

const localName = /^\w(?:[\w.-]*[\w-])?$/;
const tellsNothing = /^(?:https?|urn|www|org|com|net|ns|meta|core|terms|ontology|vocab|vocabulary|schema|def|v\d+)$/;

/** The editor's own declarations, then well-known prefixes, then names made up for the namespaces of the data. */
export class Prefixes {
  all: ReadonlyMap<string, string> = new Map(Object.entries(wellKnown));
  private known = this.all;
  private declared = new Map<string, string>();

  learn({ classes, predicates }: Vocabulary): void {
    const known = new Map(Object.entries(wellKnown));
    const namespaces = new Set([...predicates, ...classes].map(usage => /^.*[#/:]/.exec(usage.iri)?.[0] ?? ''));
    [...known.values(), '', 'urn:'].forEach(namespace => namespaces.delete(namespace));
    for (const namespace of [...namespaces].slice(0, 100)) {
      const word = namespace.toLowerCase().match(/[a-z][a-z0-9]*/g)?.findLast(each => !tellsNothing.test(each)) ?? 'ns';
      let prefix = word;
      for (let number = 2; known.has(prefix); number++) {
        prefix = `${word}${number}`;
      }
      known.set(prefix, namespace);
    }
    this.known = known;
    this.merge();
  }

  readDeclarations(sparql: string): void {
    this.declared = declaredPrefixes(sparql);
    this.merge();
  }

  shorten(iri: string): string {
    return prefixedName(iri, this.all)?.join(':') ?? iri;
  }

  /** Makes a query whose IRIs `name` spells, with the declarations that it needs. */
  write(body: (name: (iri: string) => string) => string): string {
    const used = new Set<string>();
    const text = body(iri => {
      const parts = prefixedName(iri, this.known);
      if (parts) {
        used.add(declaration(parts[0], this.known.get(parts[0]) ?? ''));
      }
      return parts?.join(':') ?? `<${iri}>`;
    });
    return [...used, text].join('');
  }

  private merge(): void {
    this.all = new Map([...this.declared, ...[...this.known].filter(([prefix]) => !this.declared.has(prefix))]);
  }
}

export function prefixedName(iri: string, prefixes: ReadonlyMap<string, string>): [prefix: string, local: string] | undefined {
  for (const [prefix, namespace] of prefixes) {
    if (iri.startsWith(namespace) && localName.test(iri.slice(namespace.length))) {
      return [prefix, iri.slice(namespace.length)];
    }
  }
  return undefined;
}
