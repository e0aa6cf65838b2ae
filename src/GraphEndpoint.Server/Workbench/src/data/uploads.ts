import { h } from '../dom';
import type { Session } from '../session';
import { type Target, upload } from './store';

export interface Uploads {
  element: HTMLElement;
  add(files: Iterable<File>): void;
}

/** Files are sent one after another, each as a commit of its own, so a bad one holds up no other. */
export function createUploads(session: Session): Uploads {
  const picker = h('input', { type: 'file', multiple: true, hidden: true, onChange: takePicked });
  const kind = h('select', { id: 'upload-target', onChange: () => { graph.hidden = kind.value !== 'named'; } },
    h('option', { value: 'automatic' }, 'Where the file says'),
    h('option', { value: 'default' }, 'The default graph'),
    h('option', { value: 'named' }, 'A named graph'));
  const graph = h('input', { type: 'url', required: true, hidden: true, placeholder: 'urn:graph:name', 'aria-label': 'IRI of the graph' });
  const jobs = h('ul', { class: 'upload-jobs', 'aria-label': 'Uploads', 'aria-live': 'polite' });
  const element = h('section', { class: 'upload card', 'aria-label': 'Upload' },
    h('div', { class: 'upload-zone' },
      h('div', { class: 'upload-words' },
        h('h2', null, 'Drop files here to add them'),
        h('p', { class: 'muted' }, 'Turtle, TriG, N-Triples, N-Quads, RDF/XML, JSON-LD or any XML, plain or compressed')),
      h('div', { class: 'toolbar' },
        h('label', { for: 'upload-target', class: 'muted' }, 'Into'), kind, graph,
        h('button', { type: 'button', class: 'button primary', onClick: () => { picker.click(); } }, 'Choose files'), picker)),
    jobs);
  let queue = Promise.resolve();

  function takePicked(): void {
    add(picker.files ?? []);
    picker.value = '';
  }

  function add(files: Iterable<File>): void {
    if (kind.value === 'named' && !graph.reportValidity()) {
      return;
    }
    const target = kind.value === 'named' ? { graph: graph.value.trim() } : kind.value as Target;
    for (const file of files) {
      const job = createJob(session, file, target);
      jobs.prepend(job.element);
      queue = queue.then(job.run);
    }
  }

  return { element, add };
}

function createJob(session: Session, file: File, target: Target): { element: HTMLElement; run: () => Promise<void> } {
  const stop = new AbortController();
  const state = h('span', { class: 'upload-state' }, 'Waiting');
  const progress = h('progress', { value: 0, 'aria-label': `Progress of ${file.name}` });
  const cancel = h('button', { type: 'button', class: 'button quiet', onClick: () => { stop.abort(); } }, 'Cancel');
  const element = h('li', null,
    h('strong', null, file.name), h('span', { class: 'muted' }, formatSize(file.size)), state, progress, cancel);
  let isSent = false;

  function onProgress(share: number): void {
    isSent = share >= 1;
    state.textContent = isSent ? 'Loading' : `Sending, ${Math.floor(100 * share)}%`;
    if (isSent) {
      progress.removeAttribute('value');
    } else {
      progress.value = share;
    }
  }

  function end(outcome: 'done' | 'failed' | 'cancelled', message: string): void {
    element.className = outcome;
    state.textContent = message;
    progress.remove();
    cancel.remove();
  }

  async function run(): Promise<void> {
    try {
      const { place, warnings } = await upload(file, target, { signal: stop.signal, onProgress });
      end('done', `Added to ${place}`);
      element.append(...warnings.map(warning => h('p', { class: 'upload-warning' }, warning)));
      session.dataChanged();
    } catch (error) {
      if (!stop.signal.aborted) {
        end('failed', 'Failed');
        element.append(h('p', { class: 'upload-error' }, error instanceof Error ? error.message : String(error)));
      } else if (isSent) {
        end('cancelled', 'Cancelled, unless it had just been committed');
        session.dataChanged();
      } else {
        end('cancelled', 'Cancelled');
      }
    }
  }

  return { element, run };
}

function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power > 1 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB'][power] ?? ''}`;
}
