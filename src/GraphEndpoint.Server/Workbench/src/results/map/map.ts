import type { Feature, Geometry } from 'geojson';
import * as L from 'leaflet';
import 'leaflet/dist/leaflet.css';
import { h } from '../../dom';
import { mapTiles } from '../../endpoint';
import type { Session } from '../../session';
import { resourceButton } from '../resources';
import { clipped } from '../terms';
import { addGraticule } from './graticule';
import './map.css';
import { PointLayer } from './points';

type Solution = Feature<Geometry | null>;

/** Draws the features into an element that is in the page, until `signal` ends it. */
export function drawMap(session: Session, element: HTMLElement, features: Solution[], iriColumns: Set<string>, signal: AbortSignal): void {
  const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
  const map = L.map(element, {
    preferCanvas: true, attributionControl: false, zoomSnap: 0.25, minZoom: 0, maxZoom: 19, zoomAnimation: !isCalm, fadeAnimation: false,
  });
  const pointPane = map.createPane('points');
  const colour = (name: string) => getComputedStyle(element).getPropertyValue(name);
  const colours = () => ({ fill: getComputedStyle(pointPane).color, edge: colour('background-color') });
  const points = new PointLayer<Solution>(colours);
  const shapes = L.featureGroup();
  const bounds = L.latLngBounds([]);
  const style: L.PathOptions & L.GeoJSONOptions = { color: colour('color'), weight: 1, fillOpacity: 0.12 };
  let clickedShape: Solution | undefined;

  function add(geometry: Geometry, solution: Solution): void {
    if (geometry.type === 'GeometryCollection') {
      geometry.geometries.forEach(part => { add(part, solution); });
    } else if (geometry.type === 'Point' || geometry.type === 'MultiPoint') {
      for (const [longitude, latitude] of geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates) {
        if (longitude !== undefined && latitude !== undefined) {
          points.add(L.latLng(latitude, longitude), solution);
          bounds.extend([latitude, longitude]);
        }
      }
    } else if (geometry.coordinates.length > 0) {
      const shape = L.GeoJSON.geometryToLayer({ type: 'Feature', geometry, properties: null }, style) as L.Polyline;
      shapes.addLayer(shape.on('click', () => { clickedShape = solution; }));
      bounds.extend(shape.getBounds());
    }
  }

  function openPopup(place: L.LatLng): void {
    const solution = points.ownerAt(place, map.getZoom()) ?? clickedShape;
    clickedShape = undefined;
    if (solution) {
      map.openPopup(describe(session, solution, iriColumns), place, { maxWidth: Math.min(340, element.clientWidth - 70), maxHeight: 240 });
    }
  }

  for (const solution of features) {
    if (solution.geometry) {
      add(solution.geometry, solution);
    }
  }
  addGraticule(map);
  if (mapTiles) {
    L.tileLayer(mapTiles, { maxZoom: 19, noWrap: true, bounds: [[-90, -180], [90, 180]] }).addTo(map);
    element.append(h('span', { class: 'map-credit' }, `Tiles from ${mapTiles.replace('{s}.', '').split('/')[2] ?? ''}`));
  }
  map.fitBounds(firstView(bounds), { padding: [20, 20], maxZoom: 14 });
  map.addLayer(shapes).addLayer(points).addControl(L.control.scale({ imperial: false }));
  map.on('click', event => { openPopup(event.latlng); });
  map.on('keypress', ({ originalEvent }) => {
    if (originalEvent.key === 'Enter' && originalEvent.target === element) {
      openPopup(map.getCenter());
    }
  });

  // A canvas does not follow the style sheet by itself.
  const recolour = () => {
    shapes.setStyle({ color: colour('color') });
    points.redraw();
  };
  const theme = new MutationObserver(recolour);
  const size = new ResizeObserver(() => element.clientWidth > 0 && map.invalidateSize());
  theme.observe(document.documentElement, { attributes: true });
  size.observe(element);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', recolour, { signal });
  signal.addEventListener('abort', () => {
    theme.disconnect();
    size.disconnect();
    map.remove();
  });
}

/** The projection inflates the poles, which would leave a map of the whole world little room for the rest. */
function firstView(bounds: L.LatLngBounds): L.LatLngBoundsExpression {
  const [south, north] = [-58, 76];
  if (!bounds.isValid()) {
    return [[south, -180], [north, 180]];
  }
  const isWorld = bounds.getSouth() < south && bounds.getNorth() > north;
  return isWorld ? [[south, bounds.getWest()], [north, bounds.getEast()]] : bounds;
}

/** Leaflet would take a string for markup, so a popup is always an element. */
function describe(session: Session, solution: Solution, iriColumns: Set<string>): HTMLElement {
  const entries = Object.entries(solution.properties ?? {}).flatMap(([name, value]) => [
    h('dt', {}, name),
    h('dd', {}, iriColumns.has(name) ? resourceButton(session, String(value)) : clipped(String(value))),
  ]);
  return entries.length > 0 ? h('dl', { class: 'map-popup' }, ...entries) : h('p', {}, solution.geometry?.type ?? '');
}
