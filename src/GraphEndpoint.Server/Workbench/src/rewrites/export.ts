import { h } from '../dom';
import { request } from '../endpoint';
import { save } from '../results/downloads';
import { paramsOf } from '../versions/viewpoint';
import { send, type Subject } from './explanation';

/** Shows the query as a .rule file, and offers it with the data that it names. */
export async function exportCase(subject: Subject, signal: AbortSignal): Promise<void> {
  const text = await (await send('case', subject, signal)).text();
  const closed = new AbortController();
  const status = h('span', { class: 'muted', role: 'status' });
  const dialog: HTMLDialogElement = h('dialog', { class: 'card rule-case', 'aria-label': 'Rule case' },
    h('h2', null, 'The query as a regression case'),
    h('p', { class: 'muted' },
      'It passes while these rules fire and the answer is that of plain evaluation. Save both files in one folder.'),
    h('pre', { tabindex: 0 }, text),
    h('div', { class: 'toolbar' },
      h('button', { class: 'button primary', autofocus: true, onClick: () => save(new Blob([text]), 'query.rule') }, 'Save query.rule'),
      h('button', { class: 'button', onClick: () => void saveData() }, 'Save data.nq'),
      status,
      h('button', { class: 'button quiet', onClick: () => dialog.close() }, 'Close')));

  async function saveData(): Promise<void> {
    status.textContent = 'Downloading…';
    try {
      const params = paramsOf(subject.query.viewpoint);
      const response = await request('store', { params, headers: { Accept: 'application/n-quads' }, signal: closed.signal });
      save(await response.blob(), 'data.nq');
      status.textContent = '';
    } catch (error) {
      status.textContent = `The data was not saved: ${(error as Error).message}`;
    }
  }

  dialog.addEventListener('close', () => {
    closed.abort();
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
}
