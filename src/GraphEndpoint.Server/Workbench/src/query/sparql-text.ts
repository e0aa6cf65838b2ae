import type { Query } from '../endpoint';

const iri = /<[^\s<>"{}|^`]*>/;
const comment = /#.*/;
const longString = /"""(?:\\[^]|[^\\])*?(?:"""|$)|'''(?:\\[^]|[^\\])*?(?:'''|$)/;
const string = /"(?:\\.|[^\\"\n])*"?|'(?:\\.|[^\\'\n])*'?/;
const escape = /\\./;
const opaque = new RegExp([iri, comment, longString, string, escape].map(part => part.source).join('|'), 'g');

/** Blanks comments and fills strings with quotes, so that what they contain is not taken for syntax. */
export function masked(text: string): string {
  return text.replace(opaque, token => /^[<\\]/.test(token) ? token : (token.startsWith('#') ? ' ' : '"').repeat(token.length));
}

/** Whether what is typed next would be neither in a comment, nor in a string, nor in an IRI. */
export function endsInCode(text: string): boolean {
  return masked(`${text}x`).endsWith('x') && !/<[^\s<>?$=][^\s<>]*$|<$/.test(text.slice(-2000));
}

export function isUpdate({ text, language }: Query): boolean {
  const form = masked(text).replace(/^(?:\s*(?:BASE|PREFIX\s*[^\s:]*:)\s*<[^>]*>)*\s*/i, '');
  return language === 'sparql' && /^(?:INSERT|DELETE|WITH|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD)/i.test(form);
}

export function declaredPrefixes(text: string): Map<string, string> {
  const declarations = masked(text).matchAll(/\bPREFIX\s*([^\s:<]*):\s*<([^>]*)>/gi);
  return new Map([...declarations].map(([, prefix = '', namespace = '']) => [prefix, namespace]));
}

export function declaration(prefix: string, namespace: string): string {
  return `PREFIX ${prefix}: <${namespace}>\n`;
}

/** Whether it can stand between angle brackets. One from the data that cannot would change a query that it is put into. */
export function isWritable(value: string): boolean {
  return !/[\p{Cc} <>"{}|^`\\]/u.test(value);
}
