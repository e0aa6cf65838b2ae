import './query.css';
import { h } from '../dom';
import type { Editor } from '../editor/editor';
import type { Language, Problem, Query } from '../endpoint';
import { icon } from '../shell/icons';
import type { Picker } from '../versions/picker';
import { showHistory, type History } from './history';
import { linkTo } from './link';

interface Actions {
  run: () => void;
  cancel: () => void;
  open: (text: string, language: Language, run: boolean) => void;
  showStarters: () => void;
}

export interface EditorCard {
  element: HTMLElement;
  showRunning(): void;
  showIdle(status: string): void;
  /** The place is underlined only if the editor still has the query that was sent. */
  showProblem(problem: Problem, sent?: Query): void;
  clearProblem(): void;
}

/** The editor with its buttons, its status and its error. */
export function createEditorCard(editor: Editor, history: History, picker: Picker, actions: Actions): EditorCard {
  const shortcut = /Mac|iP/.test(navigator.platform) ? '⌘ Enter' : 'Ctrl+Enter';
  const languages = (['sparql', 'sql'] as const).map(language =>
    h('button', { value: language, onClick: () => editor.switchTo(language) }, language.toUpperCase()));
  const run = h('button', { class: 'button primary', onClick: actions.run }, icon('run'), 'Run');
  const cancel = h('button', { class: 'button', hidden: true, onClick: actions.cancel }, icon('stop'), 'Cancel');
  const status = h('span', { class: 'muted query-status', role: 'status' });
  const alert = h('div', { class: 'query-problem', role: 'alert', hidden: true });
  const element = h('section', { class: 'card editor-card', 'aria-label': 'Editor' },
    h('div', { class: 'toolbar' },
      run,
      h('kbd', { class: 'muted' }, shortcut),
      h('div', { class: 'languages', role: 'group', 'aria-label': 'Language' }, ...languages),
      cancel,
      status,
      picker.controls,
      tool('starters', 'Starters', actions.showStarters),
      tool('history', 'Recent', () => showHistory(history, query => actions.open(query.text, query.language, false))),
      tool('link', 'Copy link', () => void copyLink())),
    picker.banner,
    editor.element,
    alert);

  function tool(name: 'starters' | 'history' | 'link', label: string, onClick: () => void): HTMLElement {
    return h('button', { class: 'button quiet', 'aria-label': label, title: label, onClick }, icon(name), h('span', null, label));
  }

  async function copyLink(): Promise<void> {
    const link = linkTo({ ...editor.query, viewpoint: picker.viewpoint });
    try {
      await navigator.clipboard.writeText(link);
      status.textContent = 'Link copied';
    } catch {
      // There is no clipboard over plain HTTP from another machine.
      window.history.replaceState(null, '', link);
      status.textContent = 'The link is in the address bar';
    }
  }

  function showState(isRunning: boolean, text: string): void {
    if (!isRunning && document.activeElement === cancel) {
      run.focus();
    }
    cancel.hidden = !isRunning;
    element.classList.toggle('running', isRunning);
    status.textContent = text;
  }

  function showProblem({ message, line, column }: Problem, sent?: Query): void {
    // The editor takes the place of the message's excerpt.
    const reason = line === undefined ? message : message.replace(/^\w+:\d+:\d+: /, '').replace(/\n[^]*/, '');
    alert.replaceChildren(h('span', null, reason.charAt(0).toUpperCase() + reason.slice(1)));
    alert.hidden = false;
    if (line !== undefined && column !== undefined) {
      alert.prepend(h('button', { onClick: () => editor.goTo(line, column) }, `Line ${line}, column ${column}`));
      if (sent === undefined || sent.text === editor.query.text) {
        editor.underline({ reason, line, column });
      }
    }
  }

  function clearProblem(): void {
    alert.hidden = true;
  }

  editor.onChange(() => {
    clearProblem();
    languages.forEach(button => button.ariaPressed = String(button.value === editor.language));
  });
  return { element, showRunning: () => showState(true, 'Running…'), showIdle: text => showState(false, text), showProblem, clearProblem };
}
