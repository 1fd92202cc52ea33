import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  label: string;
  icon?: ComponentChildren;
  onToggle?(): void;
  children: ComponentChildren;
}

/** A button that opens a menu. Escape closes it, and so does a click elsewhere. */
export function Dropdown({ label, icon, onToggle, children }: Props) {
  const details = useRef<HTMLDetailsElement>(null);

  useEffect(() => {
    const close = () => details.current?.removeAttribute("open");
    const listening = new AbortController();
    const onPointerDown = (event: Event) => {
      if (details.current && !event.composedPath().includes(details.current)) {
        close();
      }
    };
    const onKeyDown = (event: KeyboardEvent) => {
      if (event.key === "Escape") {
        close();
      }
    };
    addEventListener("pointerdown", onPointerDown, { signal: listening.signal });
    addEventListener("keydown", onKeyDown, { signal: listening.signal });
    return () => listening.abort();
  }, []);

  return (
    <details ref={details} class="dropdown" onToggle={onToggle}>
      <summary>
        {icon} <span>{label}</span>
      </summary>
      <div class="menu">{children}</div>
    </details>
  );
}
