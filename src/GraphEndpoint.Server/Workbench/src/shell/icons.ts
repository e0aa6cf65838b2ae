import { svg } from '../dom';

const outlines = {
  run: 'M5 3.2v9.6L13 8z',
  stop: 'M4 4h8v8H4z',
  history: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 5v3.3l2.2 1.4',
  link: 'm6.3 9.7 3.4-3.4M7.2 4.3l1-1a3.18 3.18 0 0 1 4.5 4.5l-1 1M8.8 11.7l-1 1a3.18 3.18 0 0 1-4.5-4.5l1-1',
  starters: 'M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z',
  system: 'M2 3h12v8H2zM5.5 14h5M8 11v3',
  light: 'M8 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM8 1v1M8 14v1M1 8h1M14 8h1M3 3l.8.8M12.2 12.2l.8.8M3 13l.8-.8M12.2 3.8 13 3',
  dark: 'M13.5 9.5a5.7 5.7 0 1 1-7-7 5 5 0 0 0 7 7z',
};

export function icon(name: keyof typeof outlines): SVGElement {
  return svg('svg', { class: 'shell-icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: outlines[name] }));
}
