import { insertBracket } from '@codemirror/autocomplete';
import { EditorView } from '@codemirror/view';

/** When typing replaces coloured text, Chromium carries the colour over in a style attribute, which breaks the content security policy. */
export const overtyping = EditorView.domEventHandlers({
  beforeinput(event, view) {
    const selection = getSelection();
    const range = selection?.type === 'Range' ? selection.getRangeAt(0) : undefined;
    if (event.inputType !== 'insertText' || event.isComposing || event.data === null || !range) {
      return false;
    }

    // The editor's own selection reaches beyond the lines in view, but may not have heard of the newest one yet.
    if (view.state.selection.main.empty) {
      const anchor = view.posAtDOM(range.startContainer, range.startOffset);
      view.dispatch({ selection: { anchor, head: view.posAtDOM(range.endContainer, range.endOffset) } });
    }
    const { state } = view;
    const typed = state.update(state.replaceSelection(event.data), { userEvent: 'input.type', scrollIntoView: true });
    view.dispatch(insertBracket(state, event.data) ?? typed);
    return true;
  },
});
