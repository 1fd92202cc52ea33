import { labelOf, type Namer } from "../data/names";
import { select } from "../links/navigation";
import { isLiteral, readLiteral } from "../terms/term";

const longestShown = 240;
const lengthOfSummary = 160;

/** A term by its label. A resource opens in the inspector. */
export function Name({ id, nameOf = labelOf }: { id: string; nameOf?: Namer }) {
  if (isLiteral(id)) {
    return <LiteralText id={id} />;
  }
  return (
    <button type="button" class="plain" title={id} onClick={() => select({ node: id })}>
      {nameOf(id)}
    </button>
  );
}

function LiteralText({ id }: { id: string }) {
  const { text, language } = readLiteral(id);
  if (text.length > longestShown) {
    return (
      <details class="long">
        <summary>{text.slice(0, lengthOfSummary)}…</summary>
        {text.slice(lengthOfSummary)}
      </details>
    );
  }
  return (
    <span class="literal">
      {text} {language && <small>{language}</small>}
    </span>
  );
}
