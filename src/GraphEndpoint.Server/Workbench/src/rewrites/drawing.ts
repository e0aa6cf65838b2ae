import { graphlib, layout } from '@dagrejs/dagre';
import { svg } from '../dom';

/** Something drawn from its top left corner. */
export interface Shape {
  element: SVGElement;
  width: number;
  height: number;
}

export interface Arrow {
  from: string;
  to: string;
  class: string;
  label?: Shape;
}

interface Point {
  x: number;
  y: number;
}

/** Laying out more would hold up the page. */
export const mostShapes = 300;
export const lineHeight = 17;

let ruler: CanvasRenderingContext2D | null | undefined;

/** In the font that rewrites.css gives to drawings. */
export function widthOf(text: string): number {
  if (ruler === undefined) {
    ruler = document.createElement('canvas').getContext('2d');
    if (ruler) {
      ruler.font = `12px ${getComputedStyle(document.documentElement).getPropertyValue('--mono')}`;
    }
  }
  return ruler?.measureText(text).width ?? text.length * 7.3;
}

export function clip(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

/** Lines of text on a ground that hides the arrow behind them. */
export function caption(lines: string[], title: string): Shape {
  const width = Math.max(...lines.map(widthOf)) * 11 / 12 + 8;
  const height = lines.length * 14 + 2;
  const element = svg('g', { class: 'caption' }, svg('title', null, title), svg('rect', { width, height, rx: 4 }),
    ...lines.map((line, index) => svg('text', { x: width / 2, y: 12 + index * 14 }, line)));
  return { element, width, height };
}

export function draw(name: string, direction: 'BT' | 'LR' | 'TB', shapes: Map<string, Shape>, arrows: Arrow[]): Shape {
  const graph = new graphlib.Graph({ multigraph: true });
  const frame = { rankdir: direction, ranksep: 24, nodesep: 22, edgesep: 14, marginx: 16, marginy: 16, width: 0, height: 0 };
  graph.setGraph(frame);

  // The layout writes its positions into these.
  const nodes = [...shapes].map(([id, shape]) => {
    const place = { width: shape.width, height: shape.height, x: 0, y: 0 };
    graph.setNode(id, place);
    return { shape, place };
  });
  const edges = arrows.map((arrow, index) => {
    const { width, height } = arrow.label ?? { width: 0, height: 0 };
    const route = { width, height, labelpos: 'c', x: 0, y: 0, points: [] as Point[] };
    graph.setEdge(arrow.from, arrow.to, route, String(index));
    return { arrow, route };
  });
  layout(graph);

  const element = svg('svg', { viewBox: `0 0 ${frame.width} ${frame.height}`, role: 'group', 'aria-label': name },
    ...edges.map(({ arrow, route }) => svg('g', { class: `arrow ${arrow.class}` },
      svg('path', { d: curve(route.points) }), head(route.points), arrow.label && centre(arrow.label, route))),
    ...nodes.map(({ shape, place }) => centre(shape, place)));
  return { element, width: frame.width, height: frame.height };
}

function centre({ element, width, height }: Shape, { x, y }: Point): SVGElement {
  element.setAttribute('transform', `translate(${x - width / 2} ${y - height / 2})`);
  return element;
}

/** Rounds each corner between the middles of its two sides. */
function curve(points: Point[]): string {
  return points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) {
      return `M${x} ${y}`;
    }
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  }).join('');
}

function head(points: Point[]): SVGElement | undefined {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) {
    return undefined;
  }
  const degrees = Math.atan2(tip.y - before.y, tip.x - before.x) * 180 / Math.PI;
  return svg('polygon', { points: '0,0 -7,3.5 -7,-3.5', transform: `translate(${tip.x} ${tip.y}) rotate(${degrees})` });
}
