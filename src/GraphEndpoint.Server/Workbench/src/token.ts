import { h } from './dom';
import { recall, remember } from './storage';

const kept = recall('token', 'sessionStorage');
let token = typeof kept === 'string' ? kept : undefined;
let asking: Promise<boolean> | undefined;

export function currentToken(): string | undefined {
  return token;
}

/** Resolves to whether the user gave one. Requests that are refused at the same time share one dialog. */
export function askForToken(reason: string): Promise<boolean> {
  return asking ??= new Promise(resolve => {
    // The hyphens of an option's name must not end a line.
    const cause = reason.replace(/, as a Bearer.*/, '').replaceAll('-', '-\u2060');
    const input = h('input', {
      type: 'password', required: true, pattern: '\\s*[!-~]+\\s*', title: 'Visible ASCII characters', autocomplete: 'off',
    });
    const dialog = h('dialog', { class: 'card token', 'aria-labelledby': 'token-title', onClose: finish },
      h('form', { onSubmit: accept },
        h('h2', { id: 'token-title' }, 'A token is needed'),
        h('p', { class: 'muted' }, `${cause.charAt(0).toUpperCase()}${cause.slice(1)}. It is kept for this tab only.`),
        h('label', null, 'Token', input),
        h('div', { class: 'toolbar' },
          h('button', { class: 'button primary' }, 'Continue'),
          h('button', { class: 'button', type: 'button', onClick: () => { dialog.close(); } }, 'Not now'))));
    document.body.append(dialog);
    dialog.showModal();

    function accept(event: Event): void {
      event.preventDefault();
      token = input.value.trim();
      remember('token', token, 'sessionStorage');
      dialog.close('given');
    }

    function finish(): void {
      asking = undefined;
      dialog.remove();
      resolve(dialog.returnValue === 'given');
    }
  });
}
