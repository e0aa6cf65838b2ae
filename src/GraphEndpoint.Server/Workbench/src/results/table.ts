import { formatCount, h } from '../dom';
import type { Session } from '../session';
import type { Row, Rows } from './answer';
import { type Column, measureColumns } from './columns';
import { inspect } from './inspector';
import { sortedBy } from './order';
import { openResource } from './resources';
import { termNodes } from './terms';

const rowHeight = 32;
const spareRows = 8;
const headerRow = -1;

/** A grid that holds only the rows in sight. It keeps the focus itself, since the row of the chosen cell may be gone. */
export class Table {
  readonly element: HTMLElement;
  private readonly grid: HTMLElement;
  private readonly headers: HTMLElement[];
  private readonly body = h('div', { class: 'grid-body', role: 'rowgroup' });
  private readonly inspector = h('div', { class: 'inspector-slot' });
  private readonly drawn = new Map<number, HTMLElement>();
  private readonly columns: Column[];
  private rows: Row[];
  private chosen?: { row: number; column: number };

  constructor(private readonly session: Session, private readonly result: Rows) {
    this.rows = result.rows;
    this.columns = measureColumns(session, result.columns, result.rows);
    this.headers = this.columns.map((column, index) => this.header(column, index));
    const head = h('div', { class: 'grid-row grid-head', role: 'row', 'aria-rowindex': '1' }, numberCell(''), ...this.headers);
    const attributes = { class: 'grid', role: 'grid', tabindex: '0', 'aria-label': 'Results', 'aria-rowcount': `${this.rows.length + 1}` };
    this.grid = h('div', attributes, head, this.body);
    this.element = h('div', { class: 'results-table' }, this.grid, this.inspector);
    this.layOut();
    this.grid.addEventListener('scroll', () => { this.draw(); });
    this.grid.addEventListener('keydown', event => { this.press(event); });
    new ResizeObserver(() => { this.draw(); }).observe(this.grid);
    this.draw();
  }

  private layOut(): void {
    const numbers = 24 + 7 * formatCount(this.rows.length).length;
    const tracks = this.columns.map(({ width, isNumeric }) => (isNumeric ? `${width}px` : `minmax(${width}px, ${width}fr)`));
    this.grid.style.setProperty('--tracks', `${numbers}px ${tracks.join(' ')}`);
    this.grid.style.setProperty('--least-width', `${this.columns.reduce((sum, column) => sum + column.width, numbers)}px`);
    this.grid.style.setProperty('--row-height', `${rowHeight}px`);
    this.body.style.height = `${this.rows.length * rowHeight}px`;
  }

  private header(column: Column, index: number): HTMLElement {
    const header = this.cell(headerRow, index, 'columnheader', [h('span', { class: 'term-value' }, column.name)]);
    header.title = `Sort by ${column.name}`;
    header.addEventListener('click', () => { this.sort(index); });
    return header;
  }

  private cell(row: number, column: number, role: string, content: HTMLElement[]): HTMLElement {
    const kind = this.columns[column]?.isNumeric ? 'grid-cell numeric' : 'grid-cell';
    const cell = h('div', { class: kind, role, id: cellId(row, column) }, ...content);
    cell.addEventListener('click', () => { this.choose(row, column); });
    return cell;
  }

  private draw(): void {
    const first = Math.max(0, Math.floor(this.grid.scrollTop / rowHeight) - spareRows);
    const end = Math.min(this.rows.length, first + Math.ceil(this.grid.clientHeight / rowHeight) + 2 * spareRows);
    for (const [index, element] of this.drawn) {
      if (index < first || index >= end) {
        element.remove();
        this.drawn.delete(index);
      }
    }
    // Backwards, so that each row can go before its successor: screen readers follow the order in the page.
    for (let index = end - 1; index >= first; index--) {
      if (!this.drawn.has(index)) {
        this.drawn.set(index, this.body.insertBefore(this.row(index), this.drawn.get(index + 1) ?? null));
      }
    }
    this.markChosen();
  }

  private row(index: number): HTMLElement {
    const terms = this.rows[index] ?? [];
    const cells = terms.map((term, column) => this.cell(index, column, 'gridcell', term ? termNodes(this.session, term) : []));
    const row = h('div', { class: 'grid-row', role: 'row', 'aria-rowindex': `${index + 2}` }, numberCell(formatCount(index + 1)), ...cells);
    row.style.top = `${index * rowHeight}px`;
    return row;
  }

  /** Ascending, then descending, then as the query had it. */
  private sort(column: number): void {
    const before = this.headers[column]?.getAttribute('aria-sort');
    const order = before === 'descending' ? null : before === 'ascending' ? 'descending' : 'ascending';
    this.headers.forEach((header, index) => { header.ariaSort = index === column ? order : null; });
    this.rows = order ? sortedBy(this.result.rows, column, order === 'descending') : this.result.rows;
    this.drawn.clear();
    this.body.replaceChildren();
    this.grid.scrollTop = 0;
    this.draw();
  }

  private choose(row: number, column: number): void {
    this.chosen = { row, column };
    const term = this.rows[row]?.[column];
    this.inspector.replaceChildren(term ? inspect(this.session, this.result.columns[column] ?? '', term) : '');
    this.markChosen();
  }

  private markChosen(): HTMLElement | null {
    this.grid.querySelector('[aria-selected]')?.removeAttribute('aria-selected');
    const cell = this.chosen ? this.grid.querySelector<HTMLElement>(`#${cellId(this.chosen.row, this.chosen.column)}`) : null;
    cell?.setAttribute('aria-selected', 'true');
    this.grid.setAttribute('aria-activedescendant', cell?.id ?? '');
    return cell;
  }

  private press(event: KeyboardEvent): void {
    const { row, column } = this.chosen ?? { row: headerRow, column: 0 };
    const page = Math.max(1, Math.floor(this.grid.clientHeight / rowHeight) - 2);
    const isFar = event.ctrlKey || event.metaKey;
    const moves: Record<string, [number, number] | undefined> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - page, column],
      PageDown: [row + page, column],
      Home: [isFar ? 0 : row, 0],
      End: [isFar ? Infinity : row, Infinity],
    };
    const move = event.altKey ? undefined : moves[event.key];
    if (move) {
      event.preventDefault();
      this.moveTo(clamp(move[0], headerRow, this.rows.length - 1), clamp(move[1], 0, this.columns.length - 1));
    } else if (event.key === 'Enter' && !isFar) {
      event.preventDefault();
      this.activate(row, column);
    }
  }

  private moveTo(row: number, column: number): void {
    this.choose(row, column);
    if (row !== headerRow) {
      this.grid.scrollTop = clamp(this.grid.scrollTop, (row + 2) * rowHeight - this.grid.clientHeight, row * rowHeight);
      this.draw();
    }
    this.markChosen()?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  private activate(row: number, column: number): void {
    const term = this.rows[row]?.[column];
    if (row === headerRow) {
      this.sort(column);
    } else if (term?.type === 'uri') {
      openResource(this.session, term.value);
    }
  }
}

function numberCell(text: string): HTMLElement {
  return h('div', { class: 'grid-number', 'aria-hidden': 'true' }, text);
}

function cellId(row: number, column: number): string {
  return `result-cell-${row + 1}-${column}`;
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
