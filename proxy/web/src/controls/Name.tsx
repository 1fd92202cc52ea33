import { select } from "../links/navigation";
import { labelOf } from "../terms/names";
import { kindOf, readLiteral } from "../terms/term";

/** A term by its label. A resource opens in the inspector. */
export function Name({ id }: { id: string }) {
  if (kindOf(id) === "literal") {
    const { text, language } = readLiteral(id);
    if (text.length > 240) {
      return (
        <details class="long">
          <summary>{text.slice(0, 160)}…</summary>
          {text.slice(160)}
        </details>
      );
    }
    return (
      <span class="literal">
        {text} {language && <small>{language}</small>}
      </span>
    );
  }
  return (
    <button type="button" class="plain" title={id} onClick={() => select(id)}>
      {labelOf(id)}
    </button>
  );
}
