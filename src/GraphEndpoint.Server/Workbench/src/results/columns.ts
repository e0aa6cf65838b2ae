import type { Session } from '../session';
import type { Row } from './answer';
import { annotation, isNumeric } from './terms';

export interface Column {
  name: string;
  /** In pixels. A wide table gives columns of text more in proportion. */
  width: number;
  isNumeric: boolean;
}

const sampleSize = 200;
const characterWidth = 7.4;
const padding = 44;
const narrowest = 90;
const widest = 420;

/** Only a few rows exist in the page at a time, so the widths come from a sample, and stay put while the table scrolls. */
export function measureColumns(session: Session, names: string[], rows: Row[]): Column[] {
  const step = Math.ceil(rows.length / sampleSize);
  const sample = rows.filter((_, index) => index < sampleSize || index % step === 0);
  return names.map((name, column) => {
    const terms = sample.map(row => row[column]).filter(term => term !== undefined);
    const lengths = terms.map(term => (term.type === 'uri' ? session.shorten(term.value) : term.value + annotation(session, term)).length);
    const width = Math.max(name.length + 2, ...lengths) * characterWidth + padding;
    return { name, width: Math.round(Math.min(widest, Math.max(narrowest, width))), isNumeric: terms.length > 0 && terms.every(isNumeric) };
  });
}
