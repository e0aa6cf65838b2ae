import { h } from '../dom';
import type { Query } from '../endpoint';
import { type Answer, send } from './answer';
import { brokenOff } from './lines';

interface Format {
  title: string;
  mediaType: string;
  extension: string;
  holds: (Answer['kind'] | 'geometries')[];
}

const formats: Format[] = [
  { title: 'CSV for a spreadsheet', mediaType: 'text/x-spreadsheet-csv', extension: 'csv', holds: ['solutions'] },
  { title: 'CSV, exact', mediaType: 'text/csv', extension: 'csv', holds: ['solutions'] },
  { title: 'TSV', mediaType: 'text/tab-separated-values', extension: 'tsv', holds: ['solutions'] },
  { title: 'JSON', mediaType: 'application/sparql-results+json', extension: 'json', holds: ['solutions', 'boolean'] },
  { title: 'XML', mediaType: 'application/sparql-results+xml', extension: 'xml', holds: ['solutions', 'boolean'] },
  { title: 'GeoJSON', mediaType: 'application/geo+json', extension: 'geojson', holds: ['geometries'] },
  { title: 'Turtle', mediaType: 'text/turtle', extension: 'ttl', holds: ['graph'] },
  { title: 'N-Triples', mediaType: 'application/n-triples', extension: 'nt', holds: ['graph'] },
  { title: 'JSON-LD', mediaType: 'application/ld+json', extension: 'jsonld', holds: ['graph'] },
  { title: 'RDF/XML', mediaType: 'application/rdf+xml', extension: 'rdf', holds: ['graph'] },
];

/** A download runs the query again, so it has every row, however many the table shows. */
export function downloadMenu(query: Query, contents: Format['holds'], onError: (error: unknown) => void): HTMLElement {
  const summary = h('summary', { class: 'button' }, 'Download');
  const cancel = h('button', { type: 'button', class: 'button', hidden: '' }, 'Cancel download');
  const fitting = formats.filter(format => format.holds.some(kind => contents.includes(kind)));
  const menu = h('details', { class: 'downloads' }, summary, h('div', { class: 'downloads-list' }, ...fitting.map(item)));

  function item(format: Format): HTMLElement {
    const extension = h('span', { class: 'muted', 'aria-hidden': 'true' }, `.${format.extension}`);
    const button = h('button', { type: 'button' }, format.title, extension);
    button.addEventListener('click', () => void download(format));
    return button;
  }

  async function download(format: Format): Promise<void> {
    const stop = new AbortController();
    cancel.addEventListener('click', () => { stop.abort(); }, { signal: stop.signal });
    close();
    cancel.hidden = false;
    try {
      const response = await send(query, format.mediaType, stop.signal);
      save(await response.blob().catch(() => Promise.reject(brokenOff())), `results.${format.extension}`);
    } catch (error) {
      if (!stop.signal.aborted) {
        onError(error);
      }
    } finally {
      stop.abort();
      cancel.hidden = true;
    }
  }

  function close(): void {
    menu.removeAttribute('open');
    summary.focus();
  }

  menu.addEventListener('keydown', event => {
    if (event.key === 'Escape') {
      close();
    }
  });
  // Safari gives a clicked button no focus, which would close the menu before the click ends.
  menu.lastElementChild?.addEventListener('mousedown', event => { event.preventDefault(); });
  menu.addEventListener('focusout', event => {
    if (!menu.contains(event.relatedTarget as Node | null)) {
      menu.removeAttribute('open');
    }
  });
  return h('div', { class: 'results-downloads' }, cancel, menu);
}

export function save(content: Blob, name: string): void {
  // Without a type of its own, the content is never shown as a document of this origin.
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  h('a', { href: url, download: name }).click();
  setTimeout(() => { URL.revokeObjectURL(url); }, 60_000);
}
