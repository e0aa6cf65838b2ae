import { formatCount, formatDuration, h } from '../dom';
import type { Query } from '../endpoint';
import type { Session } from '../session';
import { type Answer, ask, type Rows } from './answer';
import { downloadMenu } from './downloads';
import { createMapPanel } from './map/panel';
import './results.css';
import { Table } from './table';
import { isGeometry } from './terms';

export interface Results {
  element: HTMLElement;
  /** Sends the query and shows its result. Throws a Problem, or the signal's reason, and then shows nothing. */
  run(query: Query, signal: AbortSignal): Promise<{ rows: number }>;
  clear(): void;
}

export function createResults(session: Session): Results {
  const element = h('section', { class: 'results card', 'aria-label': 'Result', hidden: true });
  let shown = new AbortController();
  let prefersMap = false;

  function clear(): void {
    shown.abort();
    shown = new AbortController();
    element.replaceChildren();
    element.hidden = true;
  }

  async function run(query: Query, signal: AbortSignal): Promise<{ rows: number }> {
    clear();
    const start = performance.now();
    const answer = await ask(query, AbortSignal.any([signal, shown.signal]));
    show(query, answer, performance.now() - start);
    return { rows: answer.kind === 'boolean' ? 1 : answer.rows.length };
  }

  function show(query: Query, answer: Answer, milliseconds: number): void {
    const hasMap = answer.kind === 'solutions' && answer.rows.some(row => row.some(isGeometry));
    const content = h('div', { class: 'results-content' }, contentOf(session, answer));
    const failure = h('p', { class: 'results-note failed', role: 'alert', hidden: true });
    const downloads = downloadMenu(query, hasMap ? [answer.kind, 'geometries'] : [answer.kind], error => {
      failure.textContent = `The download failed: ${error instanceof Error ? error.message : String(error)}`;
      failure.hidden = false;
    });
    const summary = h('p', { class: 'results-summary', role: 'status' },
      h('strong', null, sizeOf(answer)), h('span', { class: 'muted' }, ` in ${formatDuration(milliseconds)}`));
    element.append(h('div', { class: 'toolbar results-bar' }, summary, hasMap && viewSwitch(query, answer, content), downloads), failure);
    if (answer.kind !== 'boolean' && !answer.isWhole) {
      element.append(h('p', { class: 'results-note' },
        'The result is larger than a page can hold. Only its start is shown and sorted; a download has all of it.'));
    }
    element.append(content);
    element.hidden = false;
  }

  function viewSwitch(query: Query, result: Rows, content: HTMLElement): HTMLElement {
    const table = content.firstElementChild as HTMLElement;
    const tableButton = h('button', { type: 'button', class: 'button', onClick: () => { choose(false); } }, 'Table');
    const mapButton = h('button', { type: 'button', class: 'button', onClick: () => { choose(true); } }, 'Map');
    let map: HTMLElement | undefined;

    function choose(wantsMap: boolean): void {
      prefersMap = wantsMap;
      if (wantsMap) {
        map ??= content.appendChild(createMapPanel(session, query, result, shown.signal));
      }
      table.hidden = wantsMap;
      map?.toggleAttribute('hidden', !wantsMap);
      tableButton.ariaPressed = String(!wantsMap);
      mapButton.ariaPressed = String(wantsMap);
    }

    choose(prefersMap);
    return h('div', { class: 'results-switch', role: 'group', 'aria-label': 'Show as' }, tableButton, mapButton);
  }

  return { element, run, clear };
}

function sizeOf(answer: Answer): string {
  if (answer.kind === 'boolean') {
    return 'Answered';
  }
  const count = answer.rows.length;
  return `${answer.isWhole ? '' : 'First '}${formatCount(count)} ${answer.kind === 'graph' ? 'triple' : 'row'}${count === 1 ? '' : 's'}`;
}

function contentOf(session: Session, answer: Answer): HTMLElement {
  if (answer.kind === 'boolean') {
    return h('p', { class: `results-answer ${answer.value ? 'is-true' : 'is-false'}` }, String(answer.value));
  }
  return answer.rows.length > 0 ? new Table(session, answer).element : h('p', { class: 'results-empty muted' }, 'Nothing matches.');
}
