import { linter, type Diagnostic } from '@codemirror/lint';
import type { Extension, Text } from '@codemirror/state';
import { request, type Query } from '../endpoint';
import { isUpdate } from '../query/sparql-text';
import { paramsOf } from '../versions/viewpoint';

export interface Fault {
  reason: string;
  line: number;
  column: number;
}

const longestChecked = 200_000;

/** The server counts columns in code points. */
export function positionOf(text: Text, lineNumber: number, column: number): number {
  const line = text.line(Math.min(Math.max(lineNumber, 1), text.lines));
  return line.from + [...line.text].slice(0, column - 1).join('').length;
}

/** Marks the token at the fault, or the last one if the text ends too soon. */
export function diagnosticOf(text: Text, { reason, line, column }: Fault): Diagnostic {
  const at = positionOf(text, line, column);
  const token = /^(?:<[^\s>]*>|"[^"\n]*"|'[^'\n]*'|[?$]?[\p{L}\p{N}_:-]+|\S)/u.exec(text.sliceString(at, at + 500))?.[0];
  const before = text.sliceString(0, at).trimEnd();
  const last = /\S*$/.exec(before.slice(-40))?.[0] ?? '';
  const [from, to] = token === undefined ? [before.length - last.length, before.length] : [at, at + token.length];
  return { from, to, severity: 'error', message: reason };
}

/** Asks the server's own parser, which runs nothing. */
export function checkWhileTyping(current: () => Query): Extension {
  return linter(async ({ state }) => {
    const query = current();
    if (query.text.trim() === '' || query.text.length > longestChecked) {
      return [];
    }
    // What SQL's names mean depends on the version.
    const asQuery = { query: query.text, language: query.language, ...paramsOf(query.viewpoint) };
    const body = new URLSearchParams(isUpdate(query) ? { update: query.text } : asQuery);
    try {
      const response = await request('check', { method: 'POST', body, quiet: true });
      const answer = await response.json() as Fault & { valid: boolean };
      return answer.valid ? [] : [diagnosticOf(state.doc, answer)];
    } catch {
      // Run will tell what is wrong with the server.
      return [];
    }
  }, { delay: 600 });
}
