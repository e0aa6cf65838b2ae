import { formatDuration } from '../dom';
import { Problem, request, type Query } from '../endpoint';
import type { Session } from '../session';
import type { EditorCard } from './editor-card';
import { isUpdate } from './sparql-text';

interface Results {
  run(query: Query, signal: AbortSignal): Promise<{ rows: number }>;
  clear(): void;
}

/** Runs one query or update at a time, and reports on it in the editor's card. */
export class Runner {
  private running?: { controller: AbortController; writes: boolean };

  constructor(private readonly session: Session, private readonly results: Results, private readonly card: EditorCard) {}

  async run(query: Query): Promise<void> {
    // A second press must neither repeat an update nor leave its outcome unknown.
    if (this.running?.writes) {
      return;
    }
    this.cancel();
    const running = this.running = { controller: new AbortController(), writes: isUpdate(query) };
    const { signal } = running.controller;
    const start = performance.now();
    this.card.showRunning();
    let status = '';
    try {
      if (running.writes) {
        await this.update(query, signal);
        status = `Updated in ${formatDuration(performance.now() - start)}`;
      } else {
        await this.results.run(query, signal);
      }
    } catch (error) {
      if (signal.aborted) {
        status = running.writes ? 'Cancelled; the update is applied whole or not at all' : 'Cancelled';
      } else if (this.running === running) {
        this.card.showProblem(error instanceof Problem ? error : new Problem((error as Error).message, 0), query);
      }
    }
    if (this.running === running) {
      this.running = undefined;
      this.card.showIdle(status);
    }
  }

  cancel(): void {
    this.running?.controller.abort();
  }

  /** Forgets the last query. An update goes on. */
  reset(): void {
    if (!this.running?.writes) {
      this.cancel();
      this.running = undefined;
      this.card.showIdle('');
    }
    this.results.clear();
  }

  private async update(query: Query, signal: AbortSignal): Promise<void> {
    this.results.clear();
    try {
      await request('update', { method: 'POST', body: new URLSearchParams({ update: query.text }), signal });
    } catch (error) {
      // It may have been committed just before.
      if (signal.aborted) {
        this.session.dataChanged();
      }
      throw error;
    }
    this.session.dataChanged();
  }
}
