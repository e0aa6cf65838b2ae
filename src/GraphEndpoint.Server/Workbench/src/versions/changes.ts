import { h, type Child } from '../dom';
import type { Term } from '../endpoint';
import { fullText } from '../results/terms';
import type { Session } from '../session';

export interface Change {
  change: 'removed' | 'added';
  subject: Term;
  predicate: Term;
  object: Term;
  graph?: Term;
}

/** Laying out megabytes of text would stall the page. A download has all of it. */
const longestPart = 1000;

/** A table with a group of rows for each subject. A value that was replaced stands above the one that took its place. */
export function changeTable(session: Session, changes: Change[]): HTMLElement {
  const subjects = groupsOf(changes, ({ graph, subject }) => `${graph ? fullText(graph) : ''} ${fullText(subject)}`);
  return h('table', { class: 'changes', 'aria-label': 'Changes' }, ...subjects.map(group => h('tbody', null,
    headingOf(session, group[0]),
    ...groupsOf(group, ({ predicate }) => predicate.value).flatMap(values => rowsOf(session, values)))));
}

/** Whether the change has the text in any of its terms, in full or as it is shown. */
export function mentions(session: Session, { subject, predicate, object, graph }: Change, text: string): boolean {
  return [subject, predicate, object, graph].some(term =>
    term && [fullText(term), session.shorten(term.value)].some(spelling => spelling.toLowerCase().includes(text.toLowerCase())));
}

/** In the order of their keys. */
function groupsOf(changes: Change[], keyOf: (change: Change) => string): [Change, ...Change[]][] {
  const groups = new Map<string, [Change, ...Change[]]>();
  for (const change of changes) {
    const group = groups.get(keyOf(change));
    if (group) {
      group.push(change);
    } else {
      groups.set(keyOf(change), [change]);
    }
  }
  return [...groups].sort(([left], [right]) => left < right ? -1 : 1).map(([, group]) => group);
}

function headingOf(session: Session, { subject, graph }: Change): HTMLElement {
  return h('tr', null, h('th', { scope: 'rowgroup', colspan: 3 },
    termOf(session, subject), graph && h('span', { class: 'muted' }, ' in ', termOf(session, graph))));
}

function rowsOf(session: Session, values: Change[]): HTMLElement[] {
  const removed = values.filter(({ change }) => change === 'removed');
  const added = values.filter(({ change }) => change === 'added');
  const isReplacement = removed.length === 1 && added.length === 1;
  return [...removed, ...added].map(({ change, predicate, object }) => {
    const other = isReplacement ? (change === 'added' ? removed : added)[0]?.object : undefined;
    return h('tr', { class: change },
      h('td', { 'aria-label': change }, change === 'added' ? '+' : '−'),
      h('td', null, termOf(session, predicate)),
      h('td', null, termOf(session, object, other)));
  });
}

/** A number has its datatype too, which may be all that has changed. */
function termOf(session: Session, term: Term, counterpart?: Term): HTMLElement {
  if (term.type !== 'literal') {
    return h('bdi', { title: clipped(fullText(term)) }, clipped(term.type === 'uri' ? session.shorten(term.value) : fullText(term)));
  }
  const note = term['xml:lang'] ? `@${term['xml:lang']}` : term.datatype && session.shorten(term.datatype);
  const text = counterpart?.type === 'literal' ? withDifferenceMarked(term.value, counterpart.value) : [clipped(term.value)];
  return h('span', null, h('q', null, h('bdi', null, ...text)), note ? h('span', { class: 'muted changes-note' }, clipped(note)) : null);
}

/** Marks the words between those with which both texts start and those with which both end. */
function withDifferenceMarked(text: string, other: string): Child[] {
  const [words, others] = [text.split(/(\s+)/), other.split(/(\s+)/)];
  const most = Math.min(words.length, others.length);
  let start = 0;
  while (start < most && words[start] === others[start]) {
    start++;
  }
  let tail = 0;
  while (start + tail < most && words.at(-1 - tail) === others.at(-1 - tail)) {
    tail++;
  }
  const part = (from: number, to?: number) => clipped(words.slice(from, to).join(''));
  const end = words.length - tail;
  return [part(0, start), start < end && h('mark', null, part(start, end)), part(end)];
}

function clipped(text: string): string {
  return text.length > longestPart ? `${text.slice(0, longestPart / 2)} … ${text.slice(-longestPart / 2)}` : text;
}
