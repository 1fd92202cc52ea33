import { Parser } from "@traqula/parser-sparql-1-2";
import type { Mistake } from "../../shared/controls/Editor";
import { prefixes } from "../../shared/terms/prefixes";

const parser = new Parser({ lexerConfig: { positionTracking: "full" } });

/** The parser's messages hold the place of an error in one of these forms. */
const atLineAndCaret = /^Parse error on line (\d+)\n.*\n(-*)\^/;
const atOffset = /^unexpected character.*at offset: (\d+)/s;
const unknownPrefix = /^Unknown prefix: (\S*)/;

function wordAt(from: number, query: string, explain: (word: string) => string): Mistake {
  const word = /^\S+/.exec(query.slice(from))?.[0] ?? "";
  return { from, to: from + word.length, message: explain(word) };
}

function mistakeOfGrammar(message: string, query: string): Mistake {
  const expected = /Expecting --> (\S+) <--/.exec(message)?.[1];
  const advice = expected ? ` Expected ${expected}.` : "";
  const [, line, dashes = ""] = atLineAndCaret.exec(message) ?? [];
  if (!line) {
    const end = query.trimEnd().length;
    return { from: end - 1, to: end, message: `The query ends too soon.${advice}` };
  }
  const linesBefore = query.split("\n").slice(0, Number(line) - 1);
  const lineStart = linesBefore.reduce((length, text) => length + text.length + 1, 0);
  return wordAt(lineStart + dashes.length, query, (word) => `“${word}” cannot stand here.${advice}`);
}

function mistakeOf(message: string, query: string): Mistake {
  if (message.startsWith("Parse error")) {
    return mistakeOfGrammar(message, query);
  }
  const offset = atOffset.exec(message)?.[1];
  if (offset) {
    const startOfWord = query.slice(0, Number(offset)).search(/\w*$/);
    return wordAt(startOfWord, query, (word) => `“${word}” is not SPARQL.`);
  }
  const prefix = unknownPrefix.exec(message)?.[1];
  if (prefix !== undefined) {
    const firstUse = query.search(new RegExp(`(?<![\\w<])${prefix}:`));
    return wordAt(firstUse, query, () => `The prefix ${prefix}: is not declared.`);
  }
  // What is left concerns the query as a whole, such as a variable that is selected and not grouped by.
  const queryForm = Math.max(query.search(/\b(SELECT|CONSTRUCT|ASK|DESCRIBE)\b/i), 0);
  return wordAt(queryForm, query, () => message);
}

export function findMistake(query: string): Mistake | undefined {
  try {
    parser.parse(query, { prefixes: Object.fromEntries(prefixes) });
    return undefined;
  } catch (error) {
    return mistakeOf((error as Error).message, query);
  }
}
