import { formatCount, h } from '../dom';
import type { Session } from '../session';
import type { View } from '../view';
import './data.css';
import * as data from './graphs';
import { CountList } from './list';
import { createUploads } from './uploads';

export function createDataView(session: Session): View {
  const uploads = createUploads(session);
  const readOnly = h('p', { class: 'data-notice card muted', hidden: true }, 'This server is read-only, so it takes no uploads.');
  const totals = h('p', { class: 'data-totals', role: 'status' });
  const shorten = (iri: string) => session.shorten(iri);
  const graphs = new CountList<data.Graph>('Graphs', 'statements', iri => iri, choose);
  const classes = new CountList('Classes', 'instances', shorten, item => { open(graph => data.instancesQuery(graph, item.name)); });
  const predicates = new CountList('Predicates', 'statements', shorten, item => { open(graph => data.usesQuery(graph, item.name)); });
  const browse = h('button', { type: 'button', class: 'button', onClick: () => { open(data.statementsQuery); } }, 'Browse the graph');
  const element = h('div', { class: 'data-view' },
    h('div', { class: 'toolbar' }, totals, browse),
    readOnly,
    uploads.element,
    h('div', { class: 'data-lists' }, graphs.element, classes.element, predicates.element));
  let chosen: data.Graph | undefined;
  let refreshing = new AbortController();
  let counting = new AbortController();

  function open(queryFor: (graph: data.Graph) => string): void {
    if (chosen) {
      session.open(queryFor(chosen), 'sparql', true);
    }
  }

  function choose(graph: data.Graph): void {
    counting.abort();
    const { signal } = counting = new AbortController();
    const isOther = graph.name !== chosen?.name;
    chosen = graph;
    for (const [list, read] of [[classes, data.readClasses], [predicates, data.readPredicates]] as const) {
      if (isOther) {
        list.say('Counting…');
      }
      read(graph, signal).then(counts => { list.show(counts); }, failureIn(list, signal));
    }
  }

  async function count(signal: AbortSignal): Promise<void> {
    const { isReadOnly, isDefaultUnion } = await data.readFeatures(signal);
    readOnly.hidden = !isReadOnly;
    uploads.element.hidden = isReadOnly;
    const overview = await data.readOverview(isDefaultUnion, signal);
    totals.replaceChildren(
      total(overview.statements, 'statement', overview.isWhole), ' ', total(overview.namedGraphs, 'named graph', overview.isWhole));
    const graph = overview.graphs.find(({ name, count }) => name === chosen?.name && count > 0) ?? overview.graphs[0];
    graphs.show(overview.graphs, graph);
    if (graph) {
      choose(graph);
    }
  }

  /** Other clients write too, so the counts are never kept. */
  function refresh(): void {
    refreshing.abort();
    refreshing = new AbortController();
    if (!chosen) {
      graphs.say('Counting…');
    }
    count(refreshing.signal).catch(failureIn(graphs, refreshing.signal));
  }

  session.onDataChanged(() => {
    if (element.offsetParent) {
      refresh();
    }
  });
  acceptDrops(element, files => {
    if (!uploads.element.hidden) {
      uploads.add(files);
    }
  });
  return { element, shown: refresh };
}

function total(count: number, noun: string, isExact: boolean): HTMLElement {
  return h('span', null, h('strong', null, formatCount(count) + (isExact ? '' : '+')), ` ${noun}${count === 1 ? '' : 's'}`);
}

function failureIn(list: { say(message: string): void }, signal: AbortSignal): (error: unknown) => void {
  return error => {
    if (!signal.aborted) {
      list.say(`Cannot count: ${error instanceof Error ? error.message : String(error)}`);
    }
  };
}

/** The whole view takes a drop, since a near miss would make the browser leave the page for the file. */
function acceptDrops(element: HTMLElement, onDrop: (files: FileList) => void): void {
  element.addEventListener('dragover', event => {
    if (event.dataTransfer?.types.includes('Files')) {
      event.preventDefault();
      element.classList.add('dropping');
    }
  });
  element.addEventListener('dragleave', () => { element.classList.remove('dropping'); });
  element.addEventListener('drop', event => {
    element.classList.remove('dropping');
    if (event.dataTransfer?.files.length) {
      event.preventDefault();
      onDrop(event.dataTransfer.files);
    }
  });
}
