import { h } from '../dom';
import { request, type Query } from '../endpoint';
import type { Session } from '../session';

export function createResults(_session: Session) {
  const element = h('pre');
  async function run(query: Query, signal: AbortSignal): Promise<{ rows: number }> {
    const body = new URLSearchParams({ query: query.text });
    const response = await request(query.language, { method: 'POST', body, signal, headers: { Accept: 'text/csv, text/turtle' } });
    const text = element.textContent = await response.text();
    return { rows: text.split('\n').length - 2 };
  }
  return { element, run, clear: () => element.replaceChildren() };
}
