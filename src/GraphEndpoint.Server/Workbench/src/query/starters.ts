import { sqlNameOf } from '../editor/sql-completion';
import { select, type Query } from '../endpoint';
import type { Usage, Vocabulary } from './catalog';
import { wellKnown, type Prefixes } from './prefixes';
import { isWritable } from './sparql-text';

export interface Starter extends Query {
  title: string;
  about: string;
}

const sparql = (title: string, about: string, text: string): Starter => ({ title, about, text, language: 'sparql' });
const sql = (title: string, about: string, text: string): Starter => ({ title, about, text, language: 'sql' });
const from = (graph?: string) => graph === undefined ? '' : `\nFROM <${graph}>`;
const localOf = (iri: string) => /[^#/:]+(?=[#/:]*$)/.exec(iri)?.[0] ?? iri;
const inEnglish = (variable: string) => `FILTER(LANG(${variable}) IN ("", "en"))`;

/** Queries that have answers in these data. */
export async function makeStarters(vocabulary: Vocabulary, prefixes: Prefixes): Promise<Starter[]> {
  const { classes, predicates, graphs } = vocabulary;
  const geometry = predicates.find(({ iri }) => iri === `${wellKnown.geo}asWKT` || iri === `${wellKnown.geo}asGML`);
  const document = predicates.find(({ iri, graph }) => iri === `${wellKnown.ge}element` && graph !== undefined)?.graph;
  const graph = predicates.some(usage => usage.graph === undefined) ? undefined : graphs[0];
  const triples = graph === undefined ? 'TRIPLES' : `${sqlNameOf(graph)}.TRIPLES`;
  return [
    await instancesStarter(classes, prefixes).catch(() => undefined),
    geometry && geometriesStarter(geometry, prefixes),
    classes[0] && sparql('Classes', 'What kinds of things there are, and how many of each.', counting('?class', '?s a ?class', classes)),
    sparql('Predicates', 'What is said about things, the most frequent first.', counting('?predicate', '?s ?predicate ?o', predicates)),
    graphs[0] && sparql('Named graphs', 'Each graph with its size.',
      'SELECT ?graph (COUNT(*) AS ?count)\nWHERE { GRAPH ?graph { ?s ?p ?o } }\nGROUP BY ?graph\nORDER BY DESC(?count)'),
    ...document === undefined ? [] : xmlStarters(document),
    sparql('Some statements', 'A first look at the data as they are.', `SELECT ?s ?p ?o${from(graph)}\nWHERE { ?s ?p ?o }\nLIMIT 100`),
    sql('Busiest subjects', 'The same data as a relation, grouped in SQL.',
      `SELECT S, COUNT(*) AS statements\nFROM ${triples}\nGROUP BY S\nORDER BY statements DESC\nLIMIT 100`),
  ].filter(starter => typeof starter === 'object');
}

function counting(variable: string, pattern: string, usages: Usage[]): string {
  const inGraphs = `GRAPH ?graph { ${pattern} }`;
  const named = usages.filter(usage => usage.graph !== undefined).length;
  const where = named === 0 ? pattern : named === usages.length ? inGraphs : `{ ${pattern} } UNION { ${inGraphs} }`;
  const keys = named === 0 ? variable : `${variable} ?graph`;
  return `SELECT ${keys} (COUNT(*) AS ?count)\nWHERE { ${where} }\nGROUP BY ${keys}\nORDER BY DESC(?count)`;
}

function geometriesStarter({ iri, graph }: Usage, prefixes: Prefixes): Starter {
  return sparql('Geometries', 'Shapes and their features, for the map.', prefixes.write(name => `SELECT ?feature ?label ?shape${from(graph)}
WHERE {
  ?geometry ${name(iri)} ?shape .
  OPTIONAL {
    ?feature ${name(`${wellKnown.geo}hasGeometry`)} ?geometry .
    OPTIONAL { ?feature ${name(`${wellKnown.rdfs}label`)} ?label ${inEnglish('?label')} }
  }
}
LIMIT 1000`));
}

function xmlStarters(graph: string): Starter[] {
  const name = sqlNameOf(graph);
  return [
    sql(`Elements of ${localOf(graph)}`, 'The tags of the XML document, counted.',
      `SELECT NAME, COUNT(*) AS elements\nFROM ${name}.ELEMENT\nGROUP BY NAME\nORDER BY elements DESC`),
    sql(`Texts of ${localOf(graph)}`, 'Elements joined with their texts, in document order.', `SELECT E.V, E.NAME, T.TEXT
FROM ${name}.ELEMENT E
JOIN ${name}.CHILD C ON C.V1 = E.V
JOIN ${name}.TEXT T ON T.V = C.V2
ORDER BY E.V
LIMIT 100`),
  ];
}

/** A table of the largest class whose instances have IRIs and values to show. */
async function instancesStarter(classes: Usage[], prefixes: Prefixes): Promise<Starter | undefined> {
  const candidates = classes.filter(({ iri }) => !iri.startsWith(wellKnown.geo) && !iri.startsWith(wellKnown.sf));
  for (const { iri, graph } of candidates.slice(0, 6)) {
    const columns = await columnsOf(iri, graph);
    if (columns.length > 0) {
      const text = prefixes.write(name => [
        `SELECT ?thing ${columns.map(column => column.variable).join(' ')}${from(graph)}`,
        'WHERE {',
        `  ?thing a ${name(iri)} .`,
        ...columns.map(({ predicate, variable, isTranslated }) =>
          `  OPTIONAL { ?thing ${name(predicate)} ${variable}${isTranslated ? ` ${inEnglish(variable)}` : ''} }`),
        '}',
        'LIMIT 1000',
      ].join('\n'));
      return sparql(`A table of ${localOf(iri)}`, 'Its instances with their most common values.', text);
    }
  }
  return undefined;
}

async function columnsOf(type: string, graph?: string) {
  const solutions = await select(`SELECT ?p (COUNT(DISTINCT ?s) AS ?things) (COUNT(*) AS ?values) (MAX(LANG(?o)) AS ?tag)${from(graph)} {
    { SELECT ?s { ?s a <${type}> } LIMIT 200 } ?s ?p ?o FILTER(isIRI(?s) && isLiteral(?o))
  } GROUP BY ?p ORDER BY DESC(?things) ?p LIMIT 50`, undefined, { quiet: true, params: { timeout: '3s' } });
  const variables = new Set(['?thing']);
  return solutions
    .map(({ p, things, values, tag }) => ({
      predicate: p?.value ?? '',
      variable: `?${localOf(p?.value ?? '').replace(/\W/g, '_')}`,
      isName: /[#/:](?:label|name|title|prefLabel)$/.test(p?.value ?? ''),
      isSingle: things?.value === values?.value,
      isTranslated: things?.value !== values?.value && Boolean(tag?.value),
    }))
    .filter(column => (column.isSingle || column.isName) && isWritable(column.predicate))
    .filter(column => !variables.has(column.variable) && variables.add(column.variable))
    .sort((a, b) => Number(b.isName) - Number(a.isName))
    .slice(0, 4);
}
