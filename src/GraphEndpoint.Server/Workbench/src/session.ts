import type { Language, Problem, Query } from './endpoint';

/** What the views share. */
export interface Session {
  /** What is in the editor, with the chosen viewpoint. */
  query(): Query;
  /** Puts a query into the editor, and shows the Query view. */
  open(text: string, language: Language, run: boolean): void;
  /** Shows a problem of the editor's query below the editor, and underlines its place. */
  showProblem(problem: Problem): void;
  /** Namespaces by their prefixes, which have no colon. */
  prefixes(): ReadonlyMap<string, string>;
  /** A prefixed name, or else the IRI as it is. */
  shorten(iri: string): string;
  dataChanged(): void;
  onDataChanged(listener: () => void): void;
}
