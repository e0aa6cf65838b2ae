import { formatCount, formatDuration, h, type Child } from '../dom';
import { type Analysis, explain, type Explanation, type Subject } from './explanation';

const mostRuns = 3;
const repeatedBelowMilliseconds = 500;
/** Two runs of the same plan can differ by this factor. */
const noise = 1.25;

function runTime({ analysis }: Explanation): number {
  return analysis?.milliseconds.run ?? Infinity;
}

/** The best of a few runs, as the first of a short query mostly measures the compiling of the engine's code. */
export async function measure(subject: Subject, signal: AbortSignal): Promise<Explanation> {
  let best = await explain(subject, signal, true);
  for (let runs = 1; runs < mostRuns && runTime(best) < repeatedBelowMilliseconds; runs++) {
    const next = await explain(subject, signal, true);
    best = runTime(next) < runTime(best) ? next : best;
  }
  return best;
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeTime(analysis: Analysis, withAllRules?: Analysis): Child[] {
  const { rewrite, plan, run } = analysis.milliseconds;
  return [
    h('span', null, analysis.complete ? `${counted(analysis.rows, 'row')} in ` : 'Timed out after ', h('b', null, formatDuration(run))),
    analysis.complete && withAllRules?.complete && compare(run, withAllRules.milliseconds.run),
    h('span', { class: 'muted' }, `rewriting ${formatDuration(rewrite)}, planning ${formatDuration(plan)}`),
  ];
}

function compare(time: number, usual: number): HTMLElement {
  const factor = Math.max(time, usual) / Math.max(Math.min(time, usual), 0.001);
  const other = `with all rules (${formatDuration(usual)})`;
  if (factor < noise) {
    return h('span', { class: 'badge' }, `about as fast as ${other}`);
  }
  const direction = time > usual ? 'slower' : 'faster';
  const times = factor < 10 ? factor.toFixed(1) : formatCount(factor);
  return h('span', { class: `badge ${direction}` }, `${times}× ${direction} than ${other}`);
}
