import { h } from '../dom';
import { send, type Subject } from './explanation';
import { counted } from './timing';

interface Finding {
  agrees: boolean;
  kind: 'solutions' | 'graph' | 'boolean';
  rows: number;
  firings: number;
  unchecked: string[];
  difference: string | null;
  cause: string | null;
}

/** Has the server compare the rewritten query's answer with that of the query as written, and words what it finds. */
export async function verify(subject: Subject, signal: AbortSignal): Promise<HTMLElement> {
  const { agrees, kind, rows, firings, unchecked, difference, cause } = await (await send('verify', subject, signal)).json() as Finding;
  if (!agrees) {
    return h('div', { class: 'notice bad' }, h('b', null, 'The answers differ'), `: ${cause}.`, h('pre', null, difference));
  }
  if (unchecked.length > 0) {
    return h('div', { class: 'notice open' },
      h('b', null, 'The answers differ where SPARQL may allow it.'), ` Not checked: ${unchecked.join('; ')}.`);
  }
  const answer = kind === 'boolean' ? String(rows > 0) : counted(rows, kind === 'graph' ? 'triple' : 'row');
  return h('div', { class: 'notice good' },
    h('b', null, 'The answers agree'), `: ${answer}, both after ${counted(firings, 'firing')} and by plain evaluation of the query.`);
}
