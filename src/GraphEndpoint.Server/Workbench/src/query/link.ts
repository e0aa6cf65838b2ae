import type { Editor } from '../editor/editor';
import type { Language, Query } from '../endpoint';
import { recall, remember } from '../storage';
import { isQuery } from './history';

const longestInAddressBar = 50_000;

/** The query is in the fragment, which reaches no server and no log. */
export function linkTo({ text, language }: Query): string {
  const url = new URL(location.href);
  url.hash = new URLSearchParams({ query: text, language }).toString();
  return url.href;
}

/** Lets the browser's Back return to a query. */
export function pushLink(query: Query): void {
  if (query.text.length > longestInAddressBar) {
    return;
  }
  const link = linkTo(query);
  const linked = linkedQuery();
  const isCurrent = linked?.text === query.text && linked.language === query.language;
  history[isCurrent ? 'replaceState' : 'pushState']('ran', '', link);
}

function linkedQuery(): Query | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = fields.get('query');
  return text === null ? undefined : { text, language: fields.get('language') === 'sql' ? 'sql' : 'sparql' };
}

/** A link only fills the editor. Back and Forward also ask to run what was run there, and a reload keeps what was being written. */
export function followLinks(editor: Editor, open: (text: string, language: Language, run: boolean) => void): void {
  const draft = recall('draft', 'sessionStorage') as { query?: unknown; hash?: unknown } | null;
  const first = draft?.hash === location.hash && isQuery(draft.query) ? draft.query : linkedQuery();
  open(first?.text ?? '', first?.language ?? 'sparql', false);

  addEventListener('pagehide', () => remember('draft', { query: editor.query, hash: location.hash }, 'sessionStorage'));
  addEventListener('popstate', event => {
    const query = linkedQuery() ?? editor.query;
    open(query.text, query.language, event.state === 'ran');
  });
}
