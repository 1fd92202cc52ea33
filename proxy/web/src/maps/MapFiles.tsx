import { useState } from "preact/hooks";
import { type Call, post } from "../api/client";
import { Problem } from "../api/problem";
import { save } from "../api/sharing";

/** Saves the map that is drawn, and draws what the algebra makes of it and saved ones. */
export function MapFiles({ call, onCall }: { call?: Call; onCall(call: Call): void }) {
  const [failure, setFailure] = useState("");
  const report = (work: Promise<void>) =>
    work.then(
      () => setFailure(""),
      (cause) => setFailure(Problem.from(cause).message),
    );

  async function apply(operation: string, input: HTMLInputElement, withDrawn: boolean): Promise<void> {
    const maps = await Promise.all([...(input.files ?? [])].map((file) => file.text()));
    input.value = "";
    if (withDrawn && call) {
      maps.unshift(await (await post(call, "application/json")).text());
    }
    onCall({
      route: `map/${operation}`,
      parameters: [...maps.map((map): [string, string] => ["maps", map]), ["partial", "true"], ["describe", `${withDrawn}`]],
    });
  }

  // The intersection of one map is that map, and needs nothing from the endpoint.
  const uses = [
    ["Open", "intersection", false],
    ["Unite with", "union", true],
    ["Intersect with", "intersection", true],
  ] as const;
  return (
    <div class="field wide">
      Saved maps
      <div class="row wrapping">
        <button type="button" disabled={!call} onClick={() => call && report(save(call, "map.ttl", "text/turtle"))}>
          Save
        </button>
        {uses.map(([name, operation, withDrawn]) => (
          <label key={name} class="button">
            {name}…
            <input
              type="file"
              class="unseen"
              disabled={withDrawn && !call}
              onChange={(event) => report(apply(operation, event.currentTarget, withDrawn))}
            />
          </label>
        ))}
      </div>
      {failure && <p class="banner problem">{failure}</p>}
    </div>
  );
}
