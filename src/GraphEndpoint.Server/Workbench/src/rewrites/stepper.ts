import { h, type Child } from '../dom';
import { Canvas } from './canvas';
import type { Explanation, Firing, Rule } from './explanation';
import { drawQueryGraph, type Marks } from './query-graph';
import { counted } from './timing';

/** Walks from the query as written, at position 0, through the firings to the rewritten graph. */
export class Stepper {
  private explanation?: Explanation;
  private rules: ReadonlyMap<string, Rule> = new Map();
  private position = 0;
  private showsBefore = false;

  private readonly canvas = new Canvas();
  private readonly note = h('aside', { class: 'step-note', 'aria-label': 'Explanation', 'aria-live': 'polite', tabindex: 0 });
  private readonly slider: HTMLInputElement =
    h('input', { type: 'range', min: 0, 'aria-label': 'Step', onInput: () => this.goTo(this.slider.valueAsNumber) });
  private readonly previous = this.button('←', 'Previous step', -1);
  private readonly next = this.button('→', 'Next step', 1);
  private readonly before =
    h('button', { class: 'button', title: 'The graph before this firing (B)', onClick: () => this.flip() }, 'Before');

  readonly list = h('ol', { class: 'firings', 'aria-label': 'Firings' });
  readonly element = h('div', { class: 'step-panel' },
    h('div', { class: 'step-graph' },
      h('div', { class: 'toolbar' }, this.previous, this.next, this.slider, this.before),
      this.canvas.element),
    this.note);

  /** @param onMove Called when the user chooses a step. */
  constructor(private readonly onMove: () => void) {}

  private get last(): number {
    return (this.explanation?.steps.length ?? 0) + 1;
  }

  show(explanation: Explanation, rules: ReadonlyMap<string, Rule>, start: 'first' | 'last'): void {
    this.explanation = explanation;
    this.rules = rules;
    this.position = start === 'first' ? 0 : this.last;
    this.showsBefore = false;
    this.slider.max = String(this.last);
    const names = ['As written', ...explanation.steps.map(step => step.rule), 'Rewritten'];
    this.list.replaceChildren(...names.map((name, position) => h('li', null,
      h('button', { onClick: () => this.goTo(position) },
        h('span', { class: 'muted' }, position === 0 || position === this.last ? '' : String(position)), name))));
    this.render();
  }

  handleKey(event: KeyboardEvent): void {
    const target = event.target as Element;
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    const isInList = this.list.contains(target);
    const wanted = {
      ArrowLeft: this.position - 1,
      ArrowRight: this.position + 1,
      Home: 0,
      End: this.last,
      ...isInList ? { ArrowUp: this.position - 1, ArrowDown: this.position + 1 } : {},
    }[event.key];
    // With the focus on the drawing, the keys scroll it.
    if (wanted !== undefined && !target.matches('.canvas-frame:focus-visible')) {
      event.preventDefault();
      this.goTo(wanted);
      if (isInList) {
        this.list.querySelector<HTMLElement>('[aria-current]')?.focus();
      }
    } else if (event.key.toLowerCase() === 'b') {
      this.flip();
    }
  }

  private button(text: string, label: string, offset: number): HTMLElement {
    return h('button', { class: 'button', 'aria-label': label, title: label, onClick: () => this.goTo(this.position + offset) }, text);
  }

  private goTo(position: number): void {
    this.position = Math.max(0, Math.min(this.last, position));
    this.showsBefore = false;
    this.onMove();
    this.render();
  }

  private flip(): void {
    this.showsBefore = !this.showsBefore && Boolean(this.explanation?.steps[this.position - 1]?.graph);
    this.render();
  }

  private render(): void {
    if (!this.explanation) {
      return;
    }
    const { lowered, steps, rewritten } = this.explanation;
    const firing = steps[this.position - 1];
    if (!firing) {
      this.canvas.show(drawQueryGraph(this.position === 0 ? lowered : rewritten));
    } else if (!firing.graph) {
      this.canvas.show('The graphs are too large to keep one for this firing.');
    } else {
      const graph = this.showsBefore ? steps[this.position - 2]?.graph ?? lowered : firing.graph;
      this.canvas.show(drawQueryGraph(graph, marksOf(firing, this.showsBefore)));
    }
    this.note.replaceChildren(h('div', null, ...firing ? this.describe(firing) : this.describeEnd(this.explanation)));
    this.slider.value = String(this.position);
    // A disabled button would drop the focus, and the arrow keys with it.
    this.previous.ariaDisabled = String(this.position === 0);
    this.next.ariaDisabled = String(this.position === this.last);
    this.before.ariaDisabled = String(!firing?.graph);
    this.before.ariaPressed = String(this.showsBefore);
    this.markInList();
  }

  private markInList(): void {
    this.list.querySelectorAll('button').forEach((button, position) => {
      const isCurrent = position === this.position;
      button.tabIndex = isCurrent ? 0 : -1;
      button.ariaCurrent = isCurrent ? 'step' : null;
      if (isCurrent) {
        this.list.scrollTop = button.offsetTop - this.list.clientHeight / 2;
      }
    });
  }

  private describe({ rule, phase, what, diff }: Firing): Child[] {
    const why = this.rules.get(rule)?.why;
    const kinds: Record<string, 'ins' | 'del' | undefined> = { '+': 'ins', '-': 'del' };
    return [
      h('p', { class: 'muted' }, `Firing ${this.position} of ${this.explanation?.firings} `, h('span', { class: 'badge' }, phase)),
      h('h2', null, rule),
      h('p', null, what),
      diff && h('pre', { class: 'diff' }, ...diff.map(line => h(kinds[line.charAt(0)] ?? 'span', null, line))),
      why && h('h3', null, 'Why the answer stays the same'),
      why && h('p', null, why),
    ];
  }

  private describeEnd({ lowered, rewritten, firings }: Explanation): Child[] {
    const operators = counted(lowered.operators.length, 'operator');
    const summary = firings === 0 ? 'No rule fires on this query.' : this.position === 0
      ? `The query has ${operators}. Step through its ${counted(firings, 'firing')} with the arrow keys.`
      : `${counted(firings, 'firing')} turned ${operators} into ${rewritten.operators.length}. This graph is planned.`;
    return [
      h('h2', null, this.position === 0 ? 'As written' : 'Rewritten'),
      h('p', null, summary),
      h('p', { class: 'muted' }, 'Solutions flow up the solid arrows, which name the variables that are still needed. '
        + 'A broken arrow brings an RDF graph to a pattern.'),
    ];
  }
}

function marksOf({ changed, removed, diff }: Firing, isBefore: boolean): Marks {
  const lines = (diff ?? []).filter(line => line.startsWith(isBefore ? '-' : '+')).map(line => line.slice(1).trim());
  return { class: isBefore ? 'removed' : 'added', operators: (isBefore ? removed : changed) ?? [], lines };
}
