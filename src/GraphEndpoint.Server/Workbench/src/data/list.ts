import { formatCount, h } from '../dom';
import type { Count } from './graphs';

const mostShown = 200;

/** Names with their counts as bars, largest first, under a filter. */
export class CountList<Item extends Count> {
  readonly element: HTMLElement;
  private readonly total = h('span', { class: 'badge', hidden: true });
  private readonly filter: HTMLInputElement;
  private readonly list = h('ul');
  private readonly note = h('p', { class: 'counts-note muted' });
  private items: Item[] = [];
  private current?: Item;

  constructor(
    title: string, unit: string, private readonly spell: (iri: string) => string, private readonly onChoose: (item: Item) => void,
  ) {
    const label = `Filter ${title.toLowerCase()}`;
    this.filter = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': label, onInput: () => { this.draw(); } });
    this.element = h('section', { class: 'counts card', 'aria-label': title },
      h('header', null, h('h2', null, title), this.total, this.filter),
      h('div', { class: 'counts-unit muted' }, unit),
      h('div', { class: 'counts-scroll' }, this.list, this.note));
  }

  say(message: string): void {
    this.items = [];
    this.total.hidden = true;
    this.list.replaceChildren();
    this.note.textContent = message;
  }

  show(items: Item[], current?: Item): void {
    this.items = items;
    this.current = current;
    this.total.textContent = formatCount(items.length);
    this.total.hidden = false;
    this.draw();
  }

  private draw(): void {
    const wanted = this.filter.value.trim().toLowerCase();
    const fits = (item: Item) => item.name.toLowerCase().includes(wanted) || this.label(item).toLowerCase().includes(wanted);
    const fitting = wanted ? this.items.filter(fits) : this.items;
    this.list.replaceChildren(...fitting.slice(0, mostShown).map(item => this.entry(item)));
    if (fitting.length > mostShown) {
      this.note.textContent = `${formatCount(fitting.length - mostShown)} more; the filter finds them.`;
    } else {
      this.note.textContent = fitting.length > 0 ? '' : wanted ? 'Nothing matches.' : 'None.';
    }
  }

  private label(item: Item): string {
    return item.isIri ? this.spell(item.name) : item.name;
  }

  private entry(item: Item): HTMLElement {
    // Of a long IRI, the end tells most: the namespace is what gets cut.
    const label = this.label(item);
    const split = item.isIri ? label.search(/[^/#:]*[/#:]?$/) : 0;
    const name = h('span', { class: 'counts-name' },
      h('span', { class: 'muted' }, label.slice(0, split)), h('span', null, label.slice(split)));
    const button = h('button', { type: 'button', title: item.name, 'aria-current': item === this.current },
      name, h('span', { class: 'counts-count' }, formatCount(item.count)));
    button.style.setProperty('--share', `${100 * item.count / Math.max(1, this.items[0]?.count ?? 0)}%`);
    button.addEventListener('click', () => {
      if (this.current) {
        this.current = item;
        this.list.querySelector('[aria-current=true]')?.setAttribute('aria-current', 'false');
        button.ariaCurrent = 'true';
      }
      this.onChoose(item);
    });
    return h('li', null, button);
  }
}
