import { h } from '../dom';
import type { Session } from '../session';
import type { View } from '../view';

export function createDataView(_session: Session): View {
  return { element: h('div'), shown: () => undefined };
}
