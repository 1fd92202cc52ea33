import { Database } from "lucide-preact";
import type { About } from "../shared/api/about";
import { Dropdown } from "../shared/controls/Dropdown";
import { Toggle } from "../shared/controls/fields";
import { ask, link } from "../shared/links/navigation";

/** Chooses the sources that every view walks as one graph. */
export function SourcePicker({ sources }: Pick<About, "sources">) {
  const inLink = link.value.all("source");
  const chosen = inLink.length > 0 ? inLink : ["default"];

  function choose(name: string, isWanted: boolean): void {
    const wanted = sources
      .map((source) => source.name)
      .filter((other) => (other === name ? isWanted : chosen.includes(other)));
    const isOnlyDefault = wanted.join() === "default";
    ask({ source: isOnlyDefault ? undefined : wanted });
  }

  return (
    <Dropdown label={`Sources: ${chosen.length} of ${sources.length}`} icon={<Database size={15} />}>
      {sources.map(({ name, kind }) => (
        <label key={name} class="toggle">
          <input
            type="checkbox"
            checked={chosen.includes(name)}
            disabled={chosen.length === 1 && chosen.includes(name)}
            onChange={(event) => choose(name, event.currentTarget.checked)}
          />
          {name} <small>{kind}</small>
        </label>
      ))}
      <hr />
      <Toggle name="same-as" label="Merge nodes by owl:sameAs" />
    </Dropdown>
  );
}
