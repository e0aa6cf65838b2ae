import { h } from '../dom';
import { entails, type Firing, type Rule } from './explanation';

/** A switch for each rule that has fired on the query. It stays when its rule no longer fires, so that none moves under the pointer. */
export class Switches {
  private readonly rows = new Map<string, { box: HTMLInputElement; count: HTMLElement }>();
  private readonly list = h('div', { class: 'switches', role: 'group', 'aria-label': 'Rules' });
  private rules: ReadonlyMap<string, Rule> = new Map();

  readonly off = new Set<string>();
  readonly element = h('section', null,
    h('header', null, h('h3', null, 'Rules'),
      h('button', { class: 'button quiet', onClick: () => this.setAll(true) }, 'All on'),
      h('button', { class: 'button quiet', onClick: () => this.setAll(false) }, 'All off')),
    this.list);

  constructor(private readonly onChange: () => void) {}

  reset(): void {
    this.off.clear();
    this.rows.clear();
    this.list.replaceChildren();
  }

  show(firings: Firing[], rules: ReadonlyMap<string, Rule>): void {
    this.rules = rules;
    for (const firing of firings) {
      const rule = rules.get(firing.rule);
      if (rule && !entails(rule) && !this.rows.has(rule.name)) {
        this.add(rule);
      }
    }
    for (const [name, { box, count }] of this.rows) {
      box.checked = !this.off.has(name);
      count.textContent = box.checked ? `${firings.filter(firing => firing.rule === name).length}×` : 'off';
    }
  }

  private add({ name, what }: Rule): void {
    const box = h('input', { type: 'checkbox', 'aria-label': name });
    const count = h('span', { class: 'badge' });
    box.addEventListener('change', () => {
      this.off[box.checked ? 'delete' : 'add'](name);
      this.onChange();
    });
    this.rows.set(name, { box, count });
    this.list.append(h('label', { title: what }, box, h('span', null, name), count));
  }

  private setAll(isOn: boolean): void {
    this.off.clear();
    if (!isOn) {
      [...this.rules.values()].filter(rule => !entails(rule)).forEach(rule => this.off.add(rule.name));
    }
    this.onChange();
  }
}
