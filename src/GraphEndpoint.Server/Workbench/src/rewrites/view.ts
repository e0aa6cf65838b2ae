import { h } from '../dom';
import type { Session } from '../session';
import type { View } from '../view';

export function createRewritesView(_session: Session): View {
  return { element: h('div'), shown: () => undefined };
}
