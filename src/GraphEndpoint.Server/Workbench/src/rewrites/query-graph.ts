import { svg } from '../dom';
import { type Arrow, caption, clip, draw, lineHeight, mostShapes, type Shape, widthOf } from './drawing';
import type { Flow, Operator, QueryGraph } from './explanation';

const longestLine = 52;
const mostLines = 14;
const headHeight = 25;
const padding = 10;

/** The operators that a firing touched, and its lines of the outline. */
export interface Marks {
  class: 'added' | 'removed';
  operators: number[];
  lines: string[];
}

/** Each operator stands below its consumer. A graph that is too large to draw gives its outline. */
export function drawQueryGraph(graph: QueryGraph, marks?: Marks): Shape | string {
  if (graph.operators.length > mostShapes) {
    return graph.text;
  }
  const shapes = graph.operators.map(operator =>
    [String(operator.id), box(operator, marks?.operators.includes(operator.id) ? marks : undefined)] as const);
  return draw('Query graph', 'BT', new Map(shapes), graph.flows.map(arrow));
}

function arrow({ producer, consumer, port, variables, optional }: Flow): Arrow {
  const ends = { from: String(producer), to: String(consumer) };
  if (variables === null) {
    return { ...ends, class: 'rdf' };
  }
  const role = optional ? 'optional' : port;
  const text = [role && `${role}:`, ...variables].filter(Boolean).join(' ').replace(/:$/, '');
  return { ...ends, class: '', label: text === '' ? undefined : caption([clip(text, 40)], text) };
}

/** Breaks at spaces, so that a long condition can be read whole. */
function wrap(line: string): string[] {
  const rows: string[] = [];
  for (const word of line.split(' ')) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + word.length < longestLine) {
      rows[rows.length - 1] = `${last} ${word}`;
    } else {
      rows.push(last === undefined ? word : `  ${word}`);
    }
  }
  return rows.map(row => clip(row, longestLine + 2));
}

function box({ id, kind, detail, lines, provides }: Operator, marks?: Marks): Shape {
  const fitsHead = kind.length + detail.length < longestLine;
  const beside = fitsHead && detail !== '' ? ` ${detail}` : '';
  const all = (fitsHead ? lines : [detail, ...lines])
    .flatMap(line => wrap(line).map(text => ({ text, isMarked: marks?.lines.includes(line.trim()) ?? false })));
  const rows = all.length > mostLines ? [...all.slice(0, mostLines - 1), { text: '…', isMarked: false }] : all;
  const width = Math.max(widthOf(kind + beside), ...rows.map(row => widthOf(row.text))) + 2 * padding;
  const height = headHeight + (rows.length > 0 ? rows.length * lineHeight + 8 : 0);
  const role = id === 0 ? 'result' : provides === null ? 'provider' : '';
  const title = [`${kind} ${detail}`, ...lines, ...provides?.length ? [`provides ${provides.join(' ')}`] : []];

  const element = svg('g', { class: `operator ${role} ${marks?.class ?? ''}`, 'data-kind': kind },
    svg('title', null, title.join('\n')),
    svg('rect', { width, height, rx: role === 'provider' ? headHeight / 2 : 6 }),
    svg('text', { x: padding, y: 17 }, svg('tspan', { class: 'kind' }, kind), beside),
    rows.length > 0 && svg('line', { x2: width, y1: headHeight, y2: headHeight }),
    ...rows.map(({ text, isMarked }, index) =>
      svg('text', { x: padding, y: headHeight + (index + 1) * lineHeight, class: isMarked ? 'marked' : null }, text)));
  return { element, width, height };
}
