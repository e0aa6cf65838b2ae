import type { Feature, Geometry } from 'geojson';
import type { Query } from '../../endpoint';
import { send } from '../answer';
import { brokenOff, parseElement, readLines, trimToLimit } from '../lines';

export interface Features {
  features: Feature<Geometry | null>[];
  isWhole: boolean;
}

/** Runs the query for GeoJSON, since the endpoint knows every kind of geometry literal and coordinate system. */
export async function readFeatures(query: Query, signal: AbortSignal): Promise<Features> {
  const features: Feature<Geometry | null>[] = [];
  let lastLine = '';
  const isWhole = await readLines(await send(query, 'application/geo+json', signal), signal, line => {
    const isFeature = lastLine !== '' && line !== ']}';
    lastLine = line;
    if (isFeature) {
      features.push(parseElement(line) as Feature<Geometry | null>);
    }
    return isFeature;
  });
  if (isWhole && lastLine !== ']}') {
    throw brokenOff();
  }
  trimToLimit(features);
  return { features, isWhole };
}
