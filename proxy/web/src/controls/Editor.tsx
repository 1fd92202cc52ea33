import { autocompletion, type Completion, type CompletionContext, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useEffect, useRef } from "preact/hooks";
import type { Problem } from "../api/problem";

interface Props {
  label: string;
  /** The text to start from, and to go to whenever this changes. It is not the echo of what is typed. */
  value: string;
  /** Whether Enter starts a line. It then takes Ctrl+Enter to submit. */
  multiline?: boolean;
  completions: Completion[];
  problem?: Problem;
  onInput(text: string): void;
  onSubmit(text: string): void;
}

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--keyword)" },
  { tag: tags.atom, color: "var(--accent)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

const look = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "13px/1.55 var(--mono)" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--ground)", color: "var(--faint)", border: "none" },
  ".cm-tooltip": { background: "var(--paper)", border: "1px solid var(--line)" },
  ".cm-lintRange-error, .cm-lintPoint": { backgroundImage: "none", textDecoration: "underline wavy var(--danger)" },
});

/** Typing over highlighted text makes Chromium carry its colour along in an inline style, which is forbidden. */
function typeOver({ inputType, data }: InputEvent, view: EditorView): boolean {
  const replaces = inputType === "insertText" && data !== null && !view.state.selection.main.empty;
  if (replaces) {
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type" });
  }
  return replaces;
}

/** CodeMirror, for SPARQL and for path expressions. */
export function Editor(props: Props) {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useEffect(() => {
    // In a shadow root CodeMirror adopts its style sheets. In the document it would need inline ones, which are forbidden.
    const root = host.current?.attachShadow({ mode: "open" });
    const submit = (view: EditorView) => {
      latest.current.onSubmit(view.state.doc.toString());
      return true;
    };
    const complete = (context: CompletionContext) => {
      const word = context.matchBefore(/<[^\s>]*|[\w:-]+/);
      return word || context.explicit ? { from: word?.from ?? context.pos, options: latest.current.completions } : null;
    };
    editor.current = new EditorView({
      root,
      parent: root,
      doc: latest.current.value,
      extensions: [
        [look, history(), bracketMatching(), closeBrackets(), props.multiline ? lineNumbers() : [], EditorView.lineWrapping],
        [StreamLanguage.define(sparql), syntaxHighlighting(colours), autocompletion({ override: [complete], icons: false })],
        keymap.of([{ key: props.multiline ? "Mod-Enter" : "Enter", run: submit }, ...defaultKeymap, ...historyKeymap]),
        EditorView.domEventHandlers({ beforeinput: typeOver }),
        EditorView.contentAttributes.of({ "aria-label": props.label, tabindex: "0" }),
        EditorView.updateListener.of((update) => update.docChanged && latest.current.onInput(update.state.doc.toString())),
      ],
    });
    return () => editor.current?.destroy();
  }, []);

  useEffect(() => {
    const doc = editor.current?.state.doc;
    if (doc && doc.toString() !== latest.current.value) {
      editor.current?.dispatch({ changes: { from: 0, to: doc.length, insert: latest.current.value } });
    }
  }, [props.value]);

  useEffect(() => {
    const [view, position] = [editor.current, props.problem?.position];
    const to = Math.min((position ?? 0) + 1, view?.state.doc.length ?? 0);
    const mark = { from: Math.max(0, to - 1), to, severity: "error" as const, message: props.problem?.message ?? "" };
    view?.dispatch(setDiagnostics(view.state, position === undefined ? [] : [mark]));
  }, [props.problem]);

  return <div ref={host} class={`editor ${props.multiline ? "multiline" : ""}`} />;
}
