import { formatCount, h } from '../../dom';
import type { Query } from '../../endpoint';
import type { Session } from '../../session';
import type { Rows } from '../answer';
import { readFeatures } from './features';
import { drawMap } from './map';

/** The map of a result, and a line that says what is on it. */
export function createMapPanel(session: Session, query: Query, result: Rows, signal: AbortSignal): HTMLElement {
  const label = 'Map. Arrow keys move it; Enter opens the point in the middle.';
  const canvas = h('div', { class: 'map', role: 'application', 'aria-label': label });
  const caption = h('p', { class: 'map-caption muted', role: 'status' }, 'Loading the geometries…');

  async function load(): Promise<void> {
    const { features, isWhole } = await readFeatures(query, signal);
    // GeoJSON does not tell IRIs from strings.
    const iriColumns = result.columns.filter((_, column) => result.rows.every(row => (row[column]?.type ?? 'uri') === 'uri'));
    drawMap(session, canvas, features, new Set(iriColumns), signal);
    const placed = features.filter(feature => feature.geometry).length;
    caption.textContent = [
      `${formatCount(placed)} ${placed === 1 ? 'geometry' : 'geometries'}`,
      isWhole ? '' : ` of the first ${formatCount(features.length)} rows only`,
      placed < features.length ? `; ${formatCount(features.length - placed)} without a place on Earth` : '',
    ].join('');
  }

  load().catch((error: unknown) => {
    caption.textContent = `No map: ${error instanceof Error ? error.message : String(error)}`;
    caption.className = 'map-caption failed';
  });
  return h('div', { class: 'results-map' }, canvas, caption);
}
