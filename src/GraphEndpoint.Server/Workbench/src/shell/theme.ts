import { h } from '../dom';
import { recall, remember } from '../storage';
import { icon } from './icons';

const following = { system: 'light', light: 'dark', dark: 'system' } as const;

export function createThemeButton(): HTMLElement {
  const kept = recall('theme');
  let theme: keyof typeof following = kept === 'light' || kept === 'dark' ? kept : 'system';
  const button = h('button', { class: 'button quiet', onClick: change });

  function change(): void {
    theme = following[theme];
    remember('theme', theme);
    apply();
  }

  function apply(): void {
    document.documentElement.dataset.theme = theme;
    button.ariaLabel = button.title = `Theme: ${theme}`;
    button.replaceChildren(icon(theme));
  }

  apply();
  return button;
}
