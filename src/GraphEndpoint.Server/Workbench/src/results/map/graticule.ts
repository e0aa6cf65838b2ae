import * as L from 'leaflet';
import { h } from '../../dom';

const steps = [0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];
const leastSpacing = 90;
const lastLatitude = 85;

/** Meridians and parallels with their degrees, so that shapes have a place even without tiles. */
export function addGraticule(map: L.Map): void {
  const pane = map.createPane('graticule');
  const renderer = L.svg({ pane: 'graticule' });
  const lines = L.polyline([], { renderer, className: 'map-graticule', interactive: false, weight: 1 }).addTo(map);
  const labels = h('div', { class: 'map-degrees', 'aria-hidden': 'true' });
  pane.style.zIndex = '250';
  map.getContainer().append(labels);

  map.on('movestart zoomstart', () => { labels.replaceChildren(); });
  map.on('moveend', () => {
    const view = map.getBounds();
    const degreesPerPixel = 360 / (256 * 2 ** map.getZoom());
    const step = steps.find(degrees => degrees / degreesPerPixel >= leastSpacing) ?? 60;
    const wide = view.pad(0.5);
    const [west, east] = [Math.max(-180, wide.getWest()), Math.min(180, wide.getEast())];
    const [south, north] = [Math.max(-lastLatitude, wide.getSouth()), Math.min(lastLatitude, wide.getNorth())];
    const meridians = multiples(step, west, east);
    const parallels = multiples(Math.min(step, 30), south, north);
    lines.setLatLngs([
      ...meridians.map(longitude => [L.latLng(south, longitude), L.latLng(north, longitude)]),
      ...parallels.map(latitude => [L.latLng(latitude, west), L.latLng(latitude, east)]),
    ]);
    labels.replaceChildren(
      ...meridians.map(longitude => label(longitude, 'EW', 'left', map.latLngToContainerPoint([0, longitude]).x)),
      ...parallels.map(latitude => label(latitude, 'NS', 'top', map.latLngToContainerPoint([latitude, 0]).y)));
  });
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => (first + index) * step);
}

function label(degrees: number, sides: string, edge: 'left' | 'top', offset: number): HTMLElement {
  const side = degrees === 0 ? '' : sides.charAt(degrees > 0 ? 0 : 1);
  const element = h('span', { class: edge === 'left' ? 'meridian' : 'parallel' }, `${Number(Math.abs(degrees).toFixed(4))}°${side}`);
  element.style[edge] = `${offset}px`;
  return element;
}
