import { h } from '../dom';
import type { Session } from '../session';
import type { Catalog, Vocabulary } from './catalog';
import type { Prefixes } from './prefixes';
import { makeStarters, type Starter } from './starters';

const firstUpdate = `PREFIX ex: <http://example.org/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
INSERT DATA {
  ex:Earth a ex:Planet ; rdfs:label "Earth" ; ex:radiusKm 6371 .
  ex:Mars a ex:Planet ; rdfs:label "Mars" ; ex:radiusKm 3390 .
}`;

/** What the Query view shows while it has no results. */
export function createStartPage(session: Session, catalog: Catalog, prefixes: Prefixes, showData: () => void): HTMLElement {
  const element = h('section', { class: 'start-page', 'aria-label': 'Starter queries' }, h('p', { class: 'muted' }, 'Reading the data…'));

  async function showStarters(vocabulary: Vocabulary): Promise<void> {
    const starters = await makeStarters(vocabulary, prefixes);
    if (vocabulary === catalog.vocabulary) {
      element.replaceChildren(h('h2', null, 'Start from your data'), h('div', { class: 'starters' }, ...starters.map(starterButton)));
    }
  }

  function starterButton({ title, about, text, language }: Starter): HTMLElement {
    return h('button', { class: 'card starter', onClick: () => session.open(text, language, true) },
      h('strong', null, title),
      h('span', { class: 'badge' }, language.toUpperCase()),
      h('span', { class: 'muted' }, about));
  }

  function showNotice(title: string, text: string, ...buttons: HTMLElement[]): void {
    element.replaceChildren(h('div', { class: 'card start-notice' },
      h('h2', null, title), h('p', { class: 'muted' }, text), h('div', { class: 'toolbar' }, ...buttons)));
  }

  catalog.onLoaded(vocabulary => {
    if (vocabulary.predicates.length > 0) {
      void showStarters(vocabulary);
      return;
    }
    showNotice('The database is empty', 'Upload RDF or XML, or insert a few statements to try things out.',
      h('button', { class: 'button primary', onClick: showData }, 'Upload a file'),
      h('button', { class: 'button', onClick: () => session.open(firstUpdate, 'sparql', false) }, 'Write an update'));
  });
  catalog.onFailed(problem => showNotice('The data could not be read', problem.message,
    h('button', { class: 'button', onClick: () => void catalog.load() }, 'Try again')));
  return element;
}
