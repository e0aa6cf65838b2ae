import type { Completion, CompletionSource } from '@codemirror/autocomplete';
import { SQLDialect } from '@codemirror/lang-sql';
import { syntaxTree } from '@codemirror/language';
import type { Catalog } from '../query/catalog';
import { wellKnown } from '../query/prefixes';

const keywords = `select distinct from where group by having order asc desc nulls first last limit offset union all join inner cross left
  outer on as and or not is null between like escape in exists case when then else end cast true false default`.replace(/\s+/g, ' ');
const functions = 'lower upper length substr trim coalesce ifnull nullif abs round lang datatype count sum avg min max group_concat';
const types = 'integer real numeric';

const axes = `SELF CHILD PARENT ATTRIBUTE DESCENDANT DESCENDANT_OR_SELF ANCESTOR ANCESTOR_OR_SELF FOLLOWING_SIBLING PRECEDING_SIBLING
  FOLLOWING PRECEDING NAMESPACE`.split(/\s+/);
const ofAnyGraph = new Map([
  ['TRIPLES', ['S', 'P', 'O']], ['LABEL', ['V', 'LABEL']], ['ADJACENCY', ['V1', 'V2']], ['REACHABILITY', ['V1', 'V2']],
]);
const ofVertices = new Map([
  ...ofAnyGraph,
  ['ELEMENT', ['V', 'NAME']], ['TEXT', ['V', 'TEXT']], ['REFERENCE', ['V1', 'V2', 'NAME']],
  ...axes.map((axis): [string, string[]] => [axis, ['V1', 'V2']]),
]);

const graphName = /<[^\s<>]*>|`[^`]*`|[\w.-]+/.source;
const source = new RegExp(`(?:\\bFROM|\\bJOIN|,)\\s*(?:(?:${graphName})\\.)?(\\w+)(?=(?:\\s+AS)?\\s+(\\w+)|)`, 'gi');
const qualified = new RegExp(`(${graphName})\\.$`);
const words = `${keywords} ${functions} ${types}`.split(' ').map(word => ({ label: word.toUpperCase() }));

export const sqlLanguage = SQLDialect.define({ keywords, types, builtin: functions, doubleQuotedStrings: true, identifierQuotes: '`' })
  .language;

export function sqlNameOf(graph: string): string {
  const name = /^urn:graph:([a-z_]\w*)$/i.exec(graph)?.[1];
  return name === undefined || keywords.split(' ').includes(name.toLowerCase()) ? `<${graph}>` : name;
}

export function sqlCompletion(catalog: Catalog): CompletionSource {
  return context => {
    const from = context.matchBefore(/\w*/)?.from ?? context.pos;
    const before = context.state.sliceDoc(Math.max(0, from - 300), from);
    const qualifier = qualified.exec(before)?.[1];
    const isInText = /String|Comment/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
    if (isInText || (from === context.pos && qualifier === undefined && !context.explicit)) {
      return null;
    }

    const { graphs, predicates } = catalog.vocabulary;
    const relationsOf = (graph?: string): Completion[] => {
      const hasVertices = predicates.some(usage => usage.graph === graph && usage.iri === `${wellKnown.ge}label`);
      return [...hasVertices ? ofVertices : ofAnyGraph].map(([label, attributes]) => ({ label, detail: attributes.join(', ') }));
    };
    const sources = sourcesIn(context.state.doc.toString());
    if (qualifier !== undefined) {
      const name = qualifier.replaceAll('`', '').toLowerCase();
      const graph = graphs.find(each => `<${each}>` === qualifier || each.toLowerCase() === `urn:graph:${name}`);
      const isGraph = graph !== undefined || name === 'default';
      return { from, options: isGraph ? relationsOf(graph) : attributeOptions(sources.get(name) ?? []) };
    }

    const tables = [...graphs.map(graph => ({ label: sqlNameOf(graph), detail: 'graph' })), ...relationsOf()];
    const attributes = attributeOptions([...sources.values()].flat());
    return { from, options: /\b(?:FROM|JOIN)\s+$/i.test(before) ? tables : [...attributes, ...words, ...tables] };
  };
}

function attributeOptions(names: string[]): Completion[] {
  return [...new Set(names)].map(label => ({ label, detail: 'attribute', boost: 1 }));
}

/** The attributes of each source, by its alias in lower case. */
function sourcesIn(sql: string): Map<string, string[]> {
  const sources = new Map<string, string[]>();
  for (const [, relation = '', next] of sql.matchAll(source)) {
    const attributes = ofVertices.get(relation.toUpperCase());
    const alias = next === undefined || keywords.split(' ').includes(next.toLowerCase()) ? relation : next;
    if (attributes) {
      sources.set(alias.toLowerCase(), attributes);
    }
  }
  return sources;
}
