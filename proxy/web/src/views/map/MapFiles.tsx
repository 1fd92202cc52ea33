import { useState } from "preact/hooks";
import { type Call, post } from "../../shared/api/client";
import { Problem } from "../../shared/api/problem";
import { save } from "../../shared/api/sharing";

interface FileUse {
  name: string;
  route: string;
  withDrawnMap: boolean;
}

const uses: FileUse[] = [
  // The intersection of one map is that map, and needs nothing from the endpoint.
  { name: "Open", route: "map/intersection", withDrawnMap: false },
  { name: "Unite with", route: "map/union", withDrawnMap: true },
  { name: "Intersect with", route: "map/intersection", withDrawnMap: true },
];

/** Saves the map that is drawn, and draws what the algebra makes of it and saved ones. */
export function MapFiles({ call, onCall }: { call?: Call; onCall(call: Call): void }) {
  const [failure, setFailure] = useState("");

  async function attempt(work: Promise<void>): Promise<void> {
    try {
      await work;
      setFailure("");
    } catch (cause) {
      setFailure(Problem.from(cause).message);
    }
  }

  async function apply({ route, withDrawnMap }: FileUse, input: HTMLInputElement): Promise<void> {
    const files = [...(input.files ?? [])];
    const maps = await Promise.all(files.map((file) => file.text()));
    input.value = "";
    if (withDrawnMap && call) {
      const drawn = await post(call, "application/json");
      maps.unshift(await drawn.text());
    }
    const operands = maps.map((map): [string, string] => ["maps", map]);
    onCall({ route, parameters: [...operands, ["partial", "true"], ["describe", String(withDrawnMap)]] });
  }

  return (
    <div class="field wide">
      Saved maps
      <div class="row wrapping">
        <button type="button" disabled={!call} onClick={() => call && attempt(save(call, "map.ttl", "text/turtle"))}>
          Save
        </button>
        {uses.map((use) => (
          <label key={use.name} class="button">
            {use.name}…
            <input
              type="file"
              class="unseen"
              disabled={use.withDrawnMap && !call}
              onChange={(event) => attempt(apply(use, event.currentTarget))}
            />
          </label>
        ))}
      </div>
      {failure && <p class="banner problem">{failure}</p>}
    </div>
  );
}
