import { ExternalLink } from "lucide-preact";
import { webAddress } from "../terms/term";

/** The id of a term, as a hyperlink if it is on the web. */
export function Address({ id }: { id: string }) {
  const address = webAddress(id);
  if (!address) {
    return <p class="iri">{id}</p>;
  }
  return (
    <p class="iri">
      <a href={address} target="_blank" rel="noreferrer">
        {id} <ExternalLink size={11} />
      </a>
    </p>
  );
}
