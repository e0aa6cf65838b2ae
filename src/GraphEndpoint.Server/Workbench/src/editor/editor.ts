import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching, indentOnInput, StreamLanguage } from '@codemirror/language';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { Compartment, Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { setting, type Language, type Query } from '../endpoint';
import type { Catalog } from '../query/catalog';
import type { Prefixes } from '../query/prefixes';
import type { Viewpoint } from '../versions/viewpoint';
import { appearance } from './appearance';
import { checkWhileTyping, diagnosticOf, positionOf, type Fault } from './faults';
import { overtyping } from './overtyping';
import { declareWhileTyping, sparqlCompletion } from './sparql-completion';
import { sqlCompletion, sqlLanguage } from './sql-completion';

export class Editor {
  language: Language = 'sparql';
  private readonly view: EditorView;
  private readonly mode = new Compartment();
  private readonly modes: Record<Language, Extension>;
  private readonly setAside: Record<Language, string> = { sparql: '', sql: '' };
  private readonly listeners: (() => void)[] = [];

  constructor(catalog: Catalog, prefixes: Prefixes, run: () => void, viewpoint: () => Viewpoint) {
    this.modes = {
      sparql: [
        StreamLanguage.define(sparql),
        autocompletion({ override: [sparqlCompletion(catalog, prefixes)], icons: false }),
        declareWhileTyping(prefixes),
        placeholder('Write a SPARQL query or update. Ctrl+Space completes.'),
      ],
      sql: [
        sqlLanguage,
        autocompletion({ override: [sqlCompletion(catalog)], icons: false }),
        placeholder('Write a SQL query, such as SELECT * FROM TRIPLES LIMIT 10'),
      ],
    };
    const runByKey = () => {
      run();
      return true;
    };
    this.view = new EditorView({
      extensions: [
        EditorView.cspNonce.of(setting('style-nonce')),
        EditorView.contentAttributes.of({ 'aria-label': 'Query' }),
        EditorView.lineWrapping,
        overtyping,
        Prec.highest(keymap.of([{ key: 'Mod-Enter', run: runByKey }, { key: 'Tab', run: acceptCompletion }])),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
        [lineNumbers(), history(), indentOnInput(), bracketMatching(), closeBrackets(), highlightSelectionMatches(), appearance],
        this.mode.of(this.modes.sparql),
        checkWhileTyping(() => ({ ...this.query, viewpoint: viewpoint() })),
        EditorView.updateListener.of(update => {
          if (update.docChanged || update.transactions.some(transaction => transaction.isUserEvent('load'))) {
            prefixes.readDeclarations(this.language === 'sparql' ? this.query.text : '');
            this.listeners.forEach(listener => listener());
          }
        }),
      ],
    });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  get query(): Query {
    return { text: this.view.state.doc.toString(), language: this.language };
  }

  /** Undo brings back what was there. */
  set query({ text, language }: Query) {
    this.setAside[this.language] = this.query.text;
    this.language = language;
    this.view.dispatch(setDiagnostics(this.view.state, []));
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      effects: this.mode.reconfigure(this.modes[language]),
      annotations: isolateHistory.of('full'),
      userEvent: 'load',
    });
  }

  /** Each language keeps its own text, but one that was begun under the wrong language comes along. */
  switchTo(language: Language): void {
    if (language !== this.language) {
      const { text } = this.query;
      const comesAlong = this.setAside[language] === '' && /[{?]/.test(text) === (language === 'sparql');
      this.query = { text: comesAlong ? text : this.setAside[language], language };
    }
    this.focus();
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  underline(fault: Fault): void {
    const diagnostic = diagnosticOf(this.view.state.doc, fault);
    this.view.dispatch(setDiagnostics(this.view.state, [diagnostic]), { effects: EditorView.scrollIntoView(diagnostic.from) });
  }

  goTo(line: number, column: number): void {
    this.view.dispatch({ selection: { anchor: positionOf(this.view.state.doc, line, column) }, scrollIntoView: true });
    this.focus();
  }

  focus(): void {
    this.view.focus();
  }
}
