import type { Editor } from '../editor/editor';
import type { Language, Query } from '../endpoint';
import { recall, remember } from '../storage';
import type { Picker } from '../versions/picker';
import { isSame, paramsOf, viewpointIn } from '../versions/viewpoint';
import { isQuery } from './history';

const longestInAddressBar = 50_000;

/** The query is in the fragment, which reaches no server and no log. */
export function linkTo({ text, language, viewpoint }: Query): string {
  const url = new URL(location.href);
  url.hash = new URLSearchParams({ query: text, language, ...paramsOf(viewpoint) }).toString();
  return url.href;
}

/** Lets the browser's Back return to a query. */
export function pushLink(query: Query): void {
  if (query.text.length > longestInAddressBar) {
    return;
  }
  const link = linkTo(query);
  const linked = linkedQuery();
  const isCurrent = linked?.text === query.text && linked.language === query.language && isSame(linked.viewpoint, query.viewpoint);
  history[isCurrent ? 'replaceState' : 'pushState']('ran', '', link);
}

function linkedQuery(): Query | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = fields.get('query');
  const language = fields.get('language') === 'sql' ? 'sql' : 'sparql';
  return text === null ? undefined : { text, language, viewpoint: viewpointIn(fields) };
}

/**
 * A link only fills the editor and the picker. Back and Forward also ask to run what was run there, and a reload keeps what was being
 * written.
 */
export function followLinks(editor: Editor, picker: Picker, open: (text: string, language: Language, run: boolean) => void): void {
  const draft = recall('draft', 'sessionStorage') as { query?: unknown; hash?: unknown; viewpoint?: string } | null;
  const first = draft?.hash === location.hash && isQuery(draft.query) ? draft.query : linkedQuery();
  picker.viewpoint = viewpointIn(new URLSearchParams(draft?.hash === location.hash ? draft.viewpoint : location.hash.slice(1)));
  open(first?.text ?? '', first?.language ?? 'sparql', false);

  addEventListener('pagehide', () => {
    const viewpoint = new URLSearchParams(paramsOf(picker.viewpoint)).toString();
    remember('draft', { query: editor.query, hash: location.hash, viewpoint }, 'sessionStorage');
  });
  addEventListener('popstate', event => {
    const query = linkedQuery() ?? editor.query;
    picker.viewpoint = viewpointIn(new URLSearchParams(location.hash.slice(1)));
    open(query.text, query.language, event.state === 'ran');
  });
}
