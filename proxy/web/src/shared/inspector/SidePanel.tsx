import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface Props {
  /** What kind of panel it is, for a screen reader. */
  label: string;
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

/** The panel beside a view that tells of what is selected. */
export function SidePanel({ label, title, onClose, children }: Props) {
  return (
    <aside class="inspector" aria-label={label}>
      <header>
        <h2>{title}</h2>
        <button type="button" class="icon" aria-label={`Close the ${label.toLowerCase()}`} onClick={onClose}>
          <X size={17} />
        </button>
      </header>
      {children}
    </aside>
  );
}
