import './rewrites.css';
import { h, type Child } from '../dom';
import { Problem, type Query } from '../endpoint';
import { isUpdate } from '../query/sparql-text';
import type { Session } from '../session';
import { isSame } from '../versions/viewpoint';
import type { View } from '../view';
import { type Analysis, explain, fetchRules, type Rule, type Subject } from './explanation';
import { exportCase } from './export';
import { PlanPanel } from './plan';
import { Stepper } from './stepper';
import { Switches } from './switches';
import { describeTime, measure } from './timing';
import { verify } from './verify';

const panelNames = ['Graph', 'Plan', 'As SPARQL'] as const;
type PanelName = typeof panelNames[number];

export function createRewritesView(session: Session): View {
  let query: Query | undefined;
  let rules: ReadonlyMap<string, Rule> | undefined;
  let withAllRules: Analysis | undefined;
  /** Ends all that is under way for the query and rules on show. */
  let work = new AbortController();
  let jobs = 0;

  const stepper = new Stepper(() => showPanel('Graph'));
  const switches = new Switches(() => load('last'));
  const plan = new PlanPanel();
  const sparql = h('pre', { class: 'rewritten-sparql', tabindex: 0 });
  const panels = { Graph: stepper.element, Plan: plan.element, 'As SPARQL': sparql };
  const tabs = panelNames.map(name => h('button', { value: name, onClick: () => showPanel(name) }, name));
  const time = h('div', { class: 'rewrites-time', role: 'status' });
  const stop = h('button', { class: 'button', hidden: true, onClick: abandon }, 'Stop');
  const warnings = h('div');
  const finding = h('div', { role: 'status' });
  const empty = h('p', { class: 'rewrites-empty muted' });
  const card = h('section', { class: 'card rewrites', 'aria-label': 'Rewrites', hidden: true },
    h('div', { class: 'toolbar' },
      h('div', { class: 'languages', role: 'group', 'aria-label': 'Show' }, ...tabs),
      time,
      stop,
      h('button', { class: 'button', onClick: check }, 'Verify'),
      h('button', { class: 'button', onClick: () => void attempt(exportCase, finding) }, 'Export case')),
    warnings,
    finding,
    h('div', { class: 'rewrites-body', onKeydown: handleKey },
      h('div', { class: 'rewrites-side' }, h('section', null, h('header', null, h('h3', null, 'Steps')), stepper.list), switches.element),
      ...Object.values(panels)));

  function handleKey(event: KeyboardEvent): void {
    if (!stepper.element.hidden || stepper.list.contains(event.target as Node)) {
      stepper.handleKey(event);
    }
  }

  function showPanel(wanted: PanelName): void {
    panelNames.forEach(name => panels[name].hidden = name !== wanted);
    tabs.forEach(tab => tab.ariaPressed = String(tab.value === wanted));
  }

  function showInstead(text: string): void {
    empty.textContent = text;
    empty.hidden = text === '';
    card.hidden = text !== '';
  }

  function abandon(): void {
    work.abort();
    work = new AbortController();
  }

  /** Runs a job that Stop can end, and says in the given place why it did not finish. */
  async function attempt(job: (subject: Subject, signal: AbortSignal) => Promise<void>, place: HTMLElement): Promise<void> {
    if (!query) {
      return;
    }
    const { signal } = work;
    const showStopped = (): void => place.querySelector('.pending')?.replaceChildren('Stopped');
    signal.addEventListener('abort', showStopped);
    stop.hidden = ++jobs === 0;
    try {
      await job({ query, off: new Set(switches.off) }, signal);
    } catch (error) {
      if (!signal.aborted) {
        place.replaceChildren(h('div', { class: 'notice bad' }, (error as Error).message));
      }
    }
    signal.removeEventListener('abort', showStopped);
    stop.hidden = --jobs === 0;
  }

  function check(): void {
    finding.replaceChildren(h('div', { class: 'notice pending' }, 'Verifying…'));
    void attempt(async (subject, signal) => finding.replaceChildren(await verify(subject, signal)), finding);
  }

  function showTime(...parts: Child[]): void {
    time.replaceChildren(h('div', null, ...parts));
  }

  /** The graphs come first, as the run may take long. */
  function load(start: 'first' | 'last'): void {
    abandon();
    finding.replaceChildren();
    showTime(h('span', { class: 'muted pending' }, 'Running…'));
    void attempt(async (subject, signal) => {
      if (await showGraphs(subject, signal, start)) {
        const measured = await measure(subject, signal);
        plan.show(measured.plan);
        if (measured.analysis) {
          withAllRules = subject.off.size === 0 ? measured.analysis : withAllRules;
          showTime(...describeTime(measured.analysis, subject.off.size === 0 ? undefined : withAllRules));
        }
      }
    }, time);
  }

  async function showGraphs(subject: Subject, signal: AbortSignal, start: 'first' | 'last'): Promise<boolean> {
    try {
      rules ??= await fetchRules(signal);
      const explanation = await explain(subject, signal);
      showInstead('');
      stepper.show(explanation, rules, start);
      switches.show(explanation.steps, rules);
      plan.show(explanation.plan);
      sparql.textContent = explanation.sparql;
      warnings.replaceChildren(...explanation.warnings.map(warning => h('div', { class: 'notice open' }, `Warning: ${warning}.`)));
      return true;
    } catch (error) {
      signal.throwIfAborted();
      query = undefined;
      showInstead('The query could not be explained.');
      session.showProblem(error instanceof Problem ? error : new Problem((error as Error).message, 0));
      return false;
    }
  }

  function shown(): void {
    const wanted = session.query();
    if (wanted.text.trim() === '' || isUpdate(wanted)) {
      abandon();
      query = undefined;
      showInstead(isUpdate(wanted)
        ? 'Rewrites are shown for queries. An update runs in the Query view.'
        : 'Write a query, or choose one of the starters, and run it here to watch its rewrites.');
      return;
    }
    if (wanted.text !== query?.text || wanted.language !== query.language) {
      withAllRules = undefined;
      switches.reset();
    } else if (!isSame(wanted.viewpoint, query.viewpoint)) {
      withAllRules = undefined;
    }
    query = wanted;
    load(switches.off.size === 0 ? 'first' : 'last');
  }

  session.onDataChanged(() => withAllRules = undefined);
  showPanel('Graph');
  return { element: h('div', { class: 'rewrites-view' }, empty, card), shown };
}
