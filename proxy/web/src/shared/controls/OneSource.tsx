import { link } from "../links/navigation";

/** Says which source a view shows, if it cannot span the several that are chosen. */
export function OneSource() {
  const [first, ...others] = link.value.all("source");
  if (others.length === 0) {
    return null;
  }
  return <p class="banner">This view reads one source at a time, and shows “{first}”.</p>;
}
