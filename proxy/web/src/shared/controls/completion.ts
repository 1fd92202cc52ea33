import type { Completion, CompletionContext } from "@codemirror/autocomplete";

const mostOffered = 60;

/** The word before the cursor: an IRI or a name in backticks that is not yet closed, a variable, or a prefixed name. */
export function wordAt(context: CompletionContext): { from: number; text: string } {
  const word = context.matchBefore(/<[^\s<>]*|`[^`]*|[?$]?[\p{L}\p{N}_:-]*/u);
  return word ?? { from: context.pos, text: "" };
}

/** A signal that is aborted when the user types on. */
export function signalOf(context: CompletionContext): AbortSignal {
  const controller = new AbortController();
  context.addEventListener("abort", () => controller.abort(), { onDocChange: true });
  return controller.signal;
}

/** A completion that is also found by a name that it does not insert, such as the label of wdt:P69. */
export interface Suggestion extends Completion {
  name?: string;
}

/** The suggestions that hold the typed text. Those with a word that starts with it come first, and else the order stays. */
export function matching(suggestions: Suggestion[], typed: string): Suggestion[] {
  const wanted = typed.replace(/^[<`]/, "").toLowerCase();
  const textOf = ({ label, name = "" }: Suggestion) => ` ${label} ${name}`.toLowerCase();
  const startsWord = (suggestion: Suggestion) =>
    [..." :/#^<"].some((mark) => textOf(suggestion).includes(mark + wanted));
  const found = suggestions.filter((suggestion) => textOf(suggestion).includes(wanted));
  return found.toSorted((a, b) => Number(startsWord(b)) - Number(startsWord(a))).slice(0, mostOffered);
}
