import { Download } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Call } from "../api/client";
import { Problem } from "../api/problem";
import { asCurl, asSparql, copy, save } from "../api/sharing";

export type Actions = Record<string, () => unknown>;

/** What every answer offers: itself as RDF, and its request for another tool. */
export function actionsOf(call: Call | undefined): Actions {
  const [name, type] = call?.route === "nested" ? ["trig", "application/trig"] : ["ttl", "text/turtle"];
  return call
    ? {
        "Download RDF": () => save(call, `${call.route.replaceAll("/", "-")}.${name}`, type),
        "Copy as curl": () => copy(asCurl(call)),
        "Copy as SPARQL": () => copy(asSparql(call)),
      }
    : {};
}

export function Share({ actions }: { actions: Actions }) {
  const [outcome, setOutcome] = useState("");

  async function perform(name: string, action: () => unknown): Promise<void> {
    try {
      await action();
      setOutcome(name.startsWith("Copy") ? "Copied." : "Saved.");
    } catch (failure) {
      setOutcome(Problem.from(failure).message);
    }
  }

  return (
    <details class="share" onToggle={() => setOutcome("")}>
      <summary>
        <Download size={15} /> Export
      </summary>
      <div class="menu">
        {Object.entries({ ...actions, "Copy link": () => copy(location.href) }).map(([name, action]) => (
          <button key={name} type="button" onClick={() => perform(name, action)}>
            {name}
          </button>
        ))}
        <small role="status">{outcome}</small>
      </div>
    </details>
  );
}
