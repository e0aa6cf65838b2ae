import { h } from '../dom';
import type { Shape } from './drawing';

/** Below this the text cannot be read, so a larger drawing scrolls. */
const smallestFit = 0.7;
const zoomStep = 1.25;

/** A scrolling frame for a drawing, which fits it until the user zooms. */
export class Canvas {
  private readonly frame = h('div', { class: 'canvas-frame', tabindex: 0, role: 'group', 'aria-label': 'Drawing' });
  private drawing?: Shape;
  private zoom?: number;

  readonly element = h('div', { class: 'canvas' }, this.frame, h('div', { class: 'canvas-zoom' },
    this.button('−', 'Zoom out', () => Math.max(0.1, this.scale() / zoomStep)),
    this.button('Fit', 'Fit the drawing', () => undefined),
    this.button('+', 'Zoom in', () => Math.min(3, this.scale() * zoomStep))));

  constructor() {
    new ResizeObserver(() => this.resize()).observe(this.element);
  }

  /** Text stands in for what cannot be drawn. */
  show(content: Shape | string): void {
    this.drawing = typeof content === 'string' ? undefined : content;
    this.frame.replaceChildren(typeof content === 'string' ? h('pre', null, content) : content.element);
    this.resize();
  }

  private button(text: string, label: string, zoom: () => number | undefined): HTMLElement {
    const onClick = (): void => {
      this.zoom = zoom();
      this.resize();
    };
    return h('button', { class: 'button quiet', 'aria-label': label, title: label, onClick }, text);
  }

  private scale(): number {
    const { width, height } = this.drawing ?? { width: 1, height: 1 };
    const fit = Math.min(1.1, (this.element.clientWidth - 2) / width, (this.element.clientHeight - 2) / height);
    return this.zoom ?? Math.max(smallestFit, fit);
  }

  private resize(): void {
    if (!this.drawing) {
      return;
    }
    const { element, width, height } = this.drawing;
    const scale = this.scale();
    element.setAttribute('width', String(width * scale));
    element.setAttribute('height', String(height * scale));

    const wanted = (element.querySelector('.added, .removed, .costly') ?? element.querySelector('.result'))?.getBoundingClientRect();
    if (wanted) {
      const frame = this.frame.getBoundingClientRect();
      this.frame.scrollBy(wanted.x - frame.x + (wanted.width - frame.width) / 2, wanted.y - frame.y + (wanted.height - frame.height) / 2);
    }
  }
}
