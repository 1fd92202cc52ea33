import { Download } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Call } from "../api/client";
import { Problem } from "../api/problem";
import { asCurl, asSparql, copy, save } from "../api/sharing";
import { Dropdown } from "./Dropdown";

export type Actions = Record<string, () => unknown>;

const turtle = { extension: "ttl", mediaType: "text/turtle" };
const trig = { extension: "trig", mediaType: "application/trig" };

/** What every answer offers: itself as RDF, and its request for another tool. */
export function actionsOf(call: Call | undefined): Actions {
  if (!call) {
    return {};
  }
  const { extension, mediaType } = call.route === "nested" ? trig : turtle;
  return {
    "Download RDF": () => save(call, `${call.route.replaceAll("/", "-")}.${extension}`, mediaType),
    "Copy as curl": () => copy(asCurl(call)),
    "Copy as SPARQL": () => copy(asSparql(call)),
  };
}

export function Share({ actions }: { actions: Actions }) {
  const [outcome, setOutcome] = useState("");
  const all = { ...actions, "Copy link": () => copy(location.href) };

  async function perform(name: string, action: () => unknown): Promise<void> {
    try {
      await action();
      setOutcome(name.startsWith("Copy") ? "Copied." : "Saved.");
    } catch (failure) {
      setOutcome(Problem.from(failure).message);
    }
  }

  return (
    <Dropdown label="Export" icon={<Download size={15} />} onToggle={() => setOutcome("")}>
      {Object.entries(all).map(([name, action]) => (
        <button key={name} type="button" onClick={() => perform(name, action)}>
          {name}
        </button>
      ))}
      <small role="status">{outcome}</small>
    </Dropdown>
  );
}
