/** A code editor. Tab moves on to the next control, so that the keyboard is never trapped. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, StreamLanguage, type StreamParser, syntaxHighlighting } from "@codemirror/language";
import { crystal } from "@codemirror/legacy-modes/mode/crystal";
import { javascript } from "@codemirror/legacy-modes/mode/javascript";
import { ruby } from "@codemirror/legacy-modes/mode/ruby";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Mistake } from "./messages.js";

const MODES = { Crystal: crystal, Ruby: ruby, JavaScript: javascript } satisfies Record<string, StreamParser<unknown>>;

export class Editor {
  private readonly view: EditorView;

  /** With no `onChange` it is read-only. */
  constructor(parent: HTMLElement, language: keyof typeof MODES, onChange?: () => void) {
    const extensions = [
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      StreamLanguage.define(MODES[language]),
      syntaxHighlighting(classHighlighter),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorState.readOnly.of(!onChange),
      EditorView.contentAttributes.of({ "aria-label": `${language} code` }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange?.()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, selection: { anchor: 0 }, scrollIntoView: true });
  }

  underline(mistake: Mistake | undefined): void {
    const { state } = this.view;
    // An error at the very end, such as a missing `end`, marks the last character.
    const lastVisible = Math.max(this.text.trimEnd().length - 1, 0);
    const diagnostics = (mistake ? [mistake] : []).map(({ message, ...span }) => {
      const from = Math.min(span.from, lastVisible);
      return { severity: "error" as const, message, from, to: Math.min(Math.max(span.to, from + 1), state.doc.length) };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }
}
