import { type Query, request } from '../endpoint';
import { paramsOf } from '../versions/viewpoint';

// The shapes are those of docs/explain.md.

export interface Operator {
  id: number;
  kind: string;
  detail: string;
  lines: string[];
  provides: string[] | null;
}

export interface Flow {
  producer: number;
  consumer: number;
  port: string | null;
  /** Null where the flow carries an RDF graph. */
  variables: string[] | null;
  optional: boolean;
}

export interface QueryGraph {
  text: string;
  operators: Operator[];
  flows: Flow[];
}

export interface Firing {
  rule: string;
  phase: string;
  what: string;
  graph: QueryGraph | null;
  changed: number[] | null;
  removed: number[] | null;
  diff: string[] | null;
}

export interface PlanStep {
  kind: string;
  detail: string;
  edge: { from: string; predicate: string; to: string } | null;
  estimatedRows: number;
  rows: number | null;
  milliseconds: number | null;
  pipelines: PlanStep[][];
}

export interface Analysis {
  complete: boolean;
  rows: number;
  milliseconds: Record<'parse' | 'rewrite' | 'plan' | 'run', number>;
}

export interface Explanation {
  lowered: QueryGraph;
  steps: Firing[];
  firings: number;
  warnings: string[];
  rewritten: QueryGraph;
  sparql: string;
  plan: PlanStep[];
  analysis: Analysis | null;
}

export interface Rule {
  name: string;
  phases: string[];
  guards: string[];
  what: string;
  why: string;
}

/** A query, and the rules of the server's pipeline that it is to do without. */
export interface Subject {
  query: Query;
  off: ReadonlySet<string>;
}

/** Such a rule says what a query means, so it is no optimization to be switched off. */
export function entails(rule: Rule): boolean {
  return rule.phases.includes('entail');
}

export function send(route: 'explain' | 'verify' | 'case', subject: Subject, signal: AbortSignal, analyze = false): Promise<Response> {
  const body = new URLSearchParams({
    query: subject.query.text,
    language: subject.query.language,
    rules: [...subject.off].map(name => `-${name}`).join(),
    analyze: String(analyze),
    ...paramsOf(subject.query.viewpoint),
  });
  return request(route, { method: 'POST', body, signal });
}

export async function explain(subject: Subject, signal: AbortSignal, analyze = false): Promise<Explanation> {
  return await (await send('explain', subject, signal, analyze)).json() as Explanation;
}

export async function fetchRules(signal: AbortSignal): Promise<Map<string, Rule>> {
  const { rules } = await (await request('rules', { signal })).json() as { rules: Rule[] };
  return new Map(rules.map(rule => [rule.name, rule]));
}
