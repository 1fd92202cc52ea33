import { useEffect, useState } from "preact/hooks";
import { callOf, firstSource, readJson, sleep } from "../../shared/api/client";
import { scope } from "../../shared/data/names";
import { counted } from "../../shared/terms/numbers";

interface CatalogStatus {
  state: "none" | "building" | "ready" | "stale";
  progress: number;
  labels: number;
  triples?: number;
  error?: string;
}

const pollMilliseconds = 1000;

/** The overview's own request starts the catalogue, and may arrive after the first look at it. */
const looksBeforeGivingUp = 3;

function fetchStatus(signal: AbortSignal): Promise<CatalogStatus> {
  const source = firstSource();
  const { route, parameters } = callOf(source ? `sources/${encodeURIComponent(source)}/catalog` : "catalog", {});
  return readJson(`${route}?${new URLSearchParams(parameters)}`, { signal });
}

async function watch(report: (status: CatalogStatus) => void, signal: AbortSignal): Promise<void> {
  for (let looks = 1; !signal.aborted; looks++) {
    const status = await fetchStatus(signal);
    report(status);
    const mayYetStart = status.state === "none" && looks < looksBeforeGivingUp;
    if (status.state !== "building" && !mayYetStart) {
      return;
    }
    await sleep(pollMilliseconds);
  }
}

export function useCatalogStatus(): CatalogStatus | undefined {
  const [status, setStatus] = useState<CatalogStatus>();
  useEffect(() => {
    const watching = new AbortController();
    watch(setStatus, watching.signal).catch(() => setStatus(undefined));
    return () => watching.abort();
  }, [scope.value]);
  return status;
}

/** How far the catalogue is, while it builds. */
export function CatalogProgress({ status }: { status?: CatalogStatus }) {
  if (status?.error) {
    return <p class="banner partial">The catalogue could not be built: {status.error}</p>;
  }
  if (status?.state !== "building") {
    return null;
  }
  return (
    <div class="catalog field leading">
      <span>
        Reading the store: <b>{Math.round(100 * status.progress)}%</b>
      </span>
      <progress aria-label="Progress of the catalogue" value={status.progress} />
      <small>{whatIsKnown(status)}</small>
    </div>
  );
}

function whatIsKnown({ triples, labels }: CatalogStatus): string {
  if (triples === undefined) {
    return "Counting its classes and predicates. You can search and ask meanwhile.";
  }
  return `${counted(triples, "triple")} are counted, and ${counted(labels, "label")} read. Search is quicker when it is done.`;
}
