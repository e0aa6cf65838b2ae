import * as L from 'leaflet';

const tileSize = 256;
const reach = 9;

/** Points drawn straight onto tiles of canvas. A layer for each would make a hundred thousand of them crawl. */
export class PointLayer<Owner> extends L.GridLayer {
  /** Pixels at zoom 0. */
  private readonly places: { x: number; y: number; owner: Owner }[] = [];

  constructor(private readonly colours: () => { fill: string; edge: string }) {
    super({ pane: 'points', tileSize, noWrap: true, maxZoom: 22 });
  }

  add(place: L.LatLng, owner: Owner): void {
    const { x, y } = L.CRS.EPSG3857.latLngToPoint(place, 0);
    this.places.push({ x, y, owner });
  }

  /** The owner of the nearest point, if that is close enough to have been meant. */
  ownerAt(place: L.LatLng, zoom: number): Owner | undefined {
    const wanted = L.CRS.EPSG3857.latLngToPoint(place, 0);
    let least = (reach / 2 ** zoom) ** 2;
    let nearest: Owner | undefined;
    for (const { x, y, owner } of this.places) {
      const distance = (x - wanted.x) ** 2 + (y - wanted.y) ** 2;
      if (distance <= least) {
        least = distance;
        nearest = owner;
      }
    }
    return nearest;
  }

  protected override createTile(tile: L.Coords): HTMLElement {
    const canvas = document.createElement('canvas');
    // Between whole zoom levels a tile is stretched, by up to the square root of two.
    canvas.width = canvas.height = Math.round(tileSize * devicePixelRatio * 1.5);
    const context = canvas.getContext('2d');
    if (context) {
      context.scale(canvas.width / tileSize, canvas.width / tileSize);
      this.paint(context, tile);
    }
    return canvas;
  }

  private paint(context: CanvasRenderingContext2D, tile: L.Coords): void {
    const scale = 2 ** tile.z;
    const radius = radiusOf(this.places.length, tile.z);
    const colours = this.colours();
    context.fillStyle = colours.fill;
    context.strokeStyle = colours.edge;
    context.globalAlpha = 0.8;
    const paintedPixels = new Set<number>();
    for (const place of this.places) {
      const x = place.x * scale - tile.x * tileSize;
      const y = place.y * scale - tile.y * tileSize;
      if (x < -reach || y < -reach || x > tileSize + reach || y > tileSize + reach) {
        continue;
      }
      const pixel = Math.round(x) * 2 * tileSize + Math.round(y);
      if (!paintedPixels.has(pixel)) {
        paintedPixels.add(pixel);
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
        if (radius >= 4) {
          context.stroke();
        }
      }
    }
  }
}

/** Many points seen from afar are small, or they would hide each other. */
function radiusOf(count: number, zoom: number): number {
  const atZoomZero = count < 100 ? 5 : count < 1000 ? 1.5 : count < 20_000 ? 0.5 : -0.5;
  return Math.min(5, Math.max(1.2, atZoomZero + zoom / 2));
}
