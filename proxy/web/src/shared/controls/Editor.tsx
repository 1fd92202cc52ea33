import {
  acceptCompletion,
  autocompletion,
  type CompletionSource,
  closeBrackets,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "../api/problem";

/** An error at its place in a text. */
export interface Mistake {
  from: number;
  to: number;
  message: string;
}

interface Props {
  label: string;
  /** The text to start from, and to go to whenever this changes. */
  value: string;
  hint?: string;
  /** Whether Enter starts a line. It then takes Ctrl+Enter to submit. */
  multiline?: boolean;
  /** Their number must not change. Each is asked apart, so that a slow one does not hold up the others. */
  completions: CompletionSource[];
  mistake?: Mistake;
  onInput?(text: string): void;
  onSubmit(text: string): void;
}

/** Where the proxy found a parameter to be wrong, if it said so. */
export function mistakeIn(parameter: string, problem: Problem | undefined): Mistake | undefined {
  if (problem?.parameter !== parameter || problem.position === undefined) {
    return undefined;
  }
  return { from: problem.position, to: problem.position + 1, message: problem.message };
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
  ".cm-placeholder": { color: "var(--faint)" },
  ".cm-gutters": { background: "var(--ground)", color: "var(--faint)", border: "none" },
  ".cm-tooltip": {
    overflow: "hidden",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    background: "var(--paper)",
    boxShadow: "var(--shadow)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxHeight: "19em",
    maxWidth: "min(560px, 92vw)",
    font: "13px var(--mono)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 9px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { color: "var(--ink)", background: "var(--tint)" },
  ".cm-completionDetail": { marginLeft: "1em", color: "var(--faint)", font: "12.5px var(--sans)" },
  ".cm-lintRange-error, .cm-lintPoint": { backgroundImage: "none", textDecoration: "underline wavy var(--danger)" },
});

/** Typing over highlighted text makes Chromium carry its colour along in an inline style, which is forbidden. */
function typeOver({ inputType, data }: InputEvent, view: EditorView): boolean {
  const replacesSelection = inputType === "insertText" && data !== null && !view.state.selection.main.empty;
  if (replacesSelection) {
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type" });
  }
  return replacesSelection;
}

/** An empty editor shows at once what could come first. */
function offerBeginnings(_: FocusEvent, view: EditorView): void {
  if (view.state.doc.length === 0) {
    startCompletion(view);
  }
}

function extensionsOf(latest: RefObject<Props>): Extension {
  const { label, hint, multiline, completions } = latest.current;
  const sources = completions.map((_, index): CompletionSource => {
    return (context) => latest.current.completions[index]?.(context) ?? null;
  });
  const submit = (view: EditorView) => {
    latest.current.onSubmit(view.state.doc.toString());
    return true;
  };
  return [
    [look, history(), bracketMatching(), closeBrackets(), EditorView.lineWrapping, tooltips({ position: "fixed" })],
    [StreamLanguage.define(sparql), syntaxHighlighting(colours)],
    multiline ? lineNumbers() : [],
    hint ? placeholder(hint) : [],
    autocompletion({ override: sources, icons: false }),
    keymap.of([
      { key: multiline ? "Mod-Enter" : "Enter", run: submit },
      { key: "Tab", run: acceptCompletion },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.domEventHandlers({ beforeinput: typeOver, focus: offerBeginnings }),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged) {
        latest.current.onInput?.(update.state.doc.toString());
      }
    }),
  ];
}

/** A mistake at the very end is shown on the last character. */
function diagnosticOf({ from, to, message }: Mistake, length: number): Diagnostic {
  const end = Math.min(to, length);
  return { from: Math.max(0, Math.min(from, end - 1)), to: end, severity: "error", message };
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
    editor.current = new EditorView({
      root,
      parent: root,
      doc: latest.current.value,
      extensions: extensionsOf(latest),
    });
    return () => editor.current?.destroy();
  }, []);

  // A later effect could run after the next key, and would then undo it.
  useLayoutEffect(() => {
    const view = editor.current;
    if (view && view.state.doc.toString() !== props.value) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: props.value } });
    }
  }, [props.value]);

  useEffect(() => {
    const view = editor.current;
    if (view) {
      const marks = props.mistake ? [diagnosticOf(props.mistake, view.state.doc.length)] : [];
      view.dispatch(setDiagnostics(view.state, marks));
    }
  }, [JSON.stringify(props.mistake)]);

  return <div ref={host} class={props.multiline ? "editor multiline" : "editor"} />;
}
