type Area = 'localStorage' | 'sessionStorage';

/** Endpoints under different prefixes of one origin keep their things apart. */
const keyOf = (name: string) => `graph-endpoint:${location.pathname}:${name}`;

export function recall(name: string, area: Area = 'localStorage'): unknown {
  try {
    return JSON.parse(window[area].getItem(keyOf(name)) ?? 'null');
  } catch {
    return null;
  }
}

export function remember(name: string, value: unknown, area: Area = 'localStorage'): void {
  try {
    window[area].setItem(keyOf(name), JSON.stringify(value));
  } catch {
    // Storage may be full or switched off, and the page works without it.
  }
}
