import { Problem, select, type Solution } from '../endpoint';
import { isWritable } from './sparql-text';

/** How often a class or predicate occurs in one graph, which is the default graph if it has no name. */
export interface Usage {
  iri: string;
  graph?: string;
  count: number;
}

/** The most frequent first. */
export interface Vocabulary {
  classes: Usage[];
  predicates: Usage[];
  graphs: string[];
}

const mostUsages = 5000;
const sampleSize = 200_000;

/** What the data speak of, for completion and starter queries. */
export class Catalog {
  vocabulary: Vocabulary = { classes: [], predicates: [], graphs: [] };
  private loading?: AbortController;
  private readonly listeners: ((vocabulary: Vocabulary) => void)[] = [];
  private readonly failureListeners: ((problem: Error) => void)[] = [];

  onLoaded(listener: (vocabulary: Vocabulary) => void): void {
    this.listeners.push(listener);
  }

  onFailed(listener: (problem: Error) => void): void {
    this.failureListeners.push(listener);
  }

  async load(): Promise<void> {
    this.loading?.abort();
    const { signal } = this.loading = new AbortController();
    try {
      const [classes, predicates] = await Promise.all([usages('?s a ?iri', signal), usages('?s ?iri ?o', signal)]);
      signal.throwIfAborted();
      this.vocabulary = { classes, predicates, graphs: [...new Set(predicates.flatMap(usage => usage.graph ?? []))] };
      this.listeners.forEach(listener => listener(this.vocabulary));
    } catch (error) {
      if (!signal.aborted) {
        this.failureListeners.forEach(listener => listener(error as Error));
      }
    }
  }
}

/** Counts in a sample if the database is too large to count at once. */
async function usages(pattern: string, signal: AbortSignal): Promise<Usage[]> {
  const inGraphs = `GRAPH ?graph { ${pattern} }`;
  const count = (where: string) =>
    `SELECT ?iri ?graph (COUNT(*) AS ?count) { ${where} } GROUP BY ?iri ?graph ORDER BY DESC(?count) ?iri LIMIT ${mostUsages}`;
  const sample = (where: string) => `{ SELECT * { ${where} } LIMIT ${sampleSize} }`;
  let solutions: Solution[];
  try {
    solutions = await select(count(`{ ${pattern} } UNION { ${inGraphs} }`), signal, { params: { timeout: '3s' } });
  } catch (error) {
    if (!(error instanceof Problem && (error.status === 503 || error.status === 400))) {
      throw error;
    }
    solutions = await select(count(`${sample(pattern)} UNION ${sample(inGraphs)}`), signal);
  }
  return solutions.flatMap(({ iri, graph, count }) =>
    iri && [iri, graph].every(term => !term || (term.type === 'uri' && isWritable(term.value)))
      ? { iri: iri.value, graph: graph?.value, count: Number(count?.value) }
      : []);
}
