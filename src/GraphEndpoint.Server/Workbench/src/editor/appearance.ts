import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName, tags.null, tags.bool], color: 'light-dark(#7b3fc4, #c9a5ff)' },
  { tag: [tags.standard(tags.variableName), tags.standard(tags.name)], color: 'light-dark(#a8480f, #f2ad73)' },
  // A line would otherwise break after the question mark.
  { tag: tags.local(tags.variableName), color: 'light-dark(#2650cf, #8fb0ff)', whiteSpace: 'pre' },
  { tag: tags.atom, color: 'light-dark(#0a7178, #66d0d6)' },
  { tag: [tags.string, tags.meta], color: 'light-dark(#2b7527, #9bd48a)' },
  { tag: tags.number, color: 'light-dark(#a8480f, #f2ad73)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

const frame = EditorView.theme({
  '&': { fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6', maxHeight: '38vh', overflow: 'auto' },
  '.cm-content': { minHeight: '126px', padding: '10px 0', caretColor: 'var(--text)' },
  '.cm-gutters': { border: 'none', background: 'none', color: 'var(--muted)', opacity: '0.75' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '36px', padding: '0 8px' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--accent-soft)' },
  '.cm-lintRange-error': {
    backgroundImage: 'none',
    backgroundColor: 'color-mix(in srgb, var(--danger) 12%, transparent)',
    textDecoration: 'underline wavy var(--danger) 1px',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
  '.cm-tooltip': {
    maxWidth: '90vw',
    overflow: 'hidden',
    border: '1px solid var(--border)',
    borderRadius: '8px',
    background: 'var(--surface)',
    boxShadow: 'var(--shadow)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { maxHeight: '16em', fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { display: 'flex', padding: '4px 10px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': { background: 'var(--accent-soft)', color: 'var(--text)' },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: 'auto', paddingLeft: '24px', color: 'var(--muted)', fontSize: '12px', fontStyle: 'normal' },
  '.cm-diagnostic-error': { padding: '6px 10px', borderLeftColor: 'var(--danger)' },
  '.cm-panels': { background: 'var(--surface-2)', color: 'var(--text)' },
  '.cm-panels.cm-panels-bottom': { borderTop: '1px solid var(--border)' },
  '.cm-button, .cm-textfield': { border: '1px solid var(--border)', borderRadius: '6px', background: 'var(--surface)', fontSize: '12px' },
});

export const appearance = [frame, syntaxHighlighting(colours)];
