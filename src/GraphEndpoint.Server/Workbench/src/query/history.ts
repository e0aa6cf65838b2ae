import { h } from '../dom';
import type { Query } from '../endpoint';
import { recall, remember } from '../storage';

interface Entry extends Query {
  time: number;
}

const mostEntries = 100;
const longestText = 20_000;
const times = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short' });

export function isQuery(value: unknown): value is Query {
  const query = value as Partial<Query> | null | undefined;
  return typeof query?.text === 'string' && (query.language === 'sparql' || query.language === 'sql');
}

/** The queries that were run, newest first. It reads the storage every time, which other tabs write too. */
export class History {
  get entries(): Entry[] {
    const kept = recall('history');
    return Array.isArray(kept) ? kept.filter((entry): entry is Entry => isQuery(entry) && Number.isFinite((entry as Entry).time)) : [];
  }

  add(query: Query): void {
    if (query.text.length <= longestText) {
      const others = this.entries.filter(entry => entry.text !== query.text || entry.language !== query.language);
      remember('history', [{ ...query, time: Date.now() }, ...others].slice(0, mostEntries));
    }
  }

  clear(): void {
    remember('history', []);
  }
}

export function showHistory(history: History, choose: (query: Query) => void): void {
  const entries = history.entries;
  const list = h('div', { class: 'history-list' });
  const search = h('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search recent queries', onInput: fill });
  const dialog = h('dialog', { class: 'card history', 'aria-label': 'Recent', closedby: 'any', onClose: () => { dialog.remove(); } },
    h('div', { class: 'toolbar' },
      h('h2', null, 'Recent'),
      search,
      h('button', { class: 'button quiet', onClick: clear }, 'Clear'),
      h('button', { class: 'button', onClick: () => { dialog.close(); } }, 'Close')),
    list);

  function fill(): void {
    const found = entries.filter(entry => entry.text.toLowerCase().includes(search.value.toLowerCase()));
    const nothing = entries.length === 0 ? 'The queries that you run are kept here, in this browser.' : 'No query has this text.';
    list.replaceChildren(...found.length > 0 ? found.map(entryButton) : [h('p', { class: 'muted' }, nothing)]);
  }

  function entryButton(entry: Entry): HTMLElement {
    const summary = entry.text.replace(/^\s*PREFIX\s[^>]*>/gim, '').replace(/\s+/g, ' ').trim().slice(0, 300);
    const onClick = () => {
      dialog.close();
      choose(entry);
    };
    return h('button', { onClick },
      h('code', null, summary),
      h('span', { class: 'muted' }, `${entry.language.toUpperCase()} · ${times.format(entry.time)}`));
  }

  function clear(): void {
    history.clear();
    entries.length = 0;
    fill();
  }

  fill();
  document.body.append(dialog);
  dialog.showModal();
}
