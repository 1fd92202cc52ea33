import { Maximize, ZoomIn, ZoomOut } from "lucide-preact";
import { amend, link } from "../links/navigation";
import type { Colouring } from "./colours";

export type Colourings = readonly [Colouring, ...Colouring[]];

export function chosenSpacing(): number {
  return link.value.number("spacing", 1);
}

/** How the picture looks. */
export function Appearance({ colourings }: { colourings: Colourings }) {
  return (
    <>
      <label class="spacing">
        Spacing
        <input
          type="range"
          min="0.5"
          max="3"
          step="0.1"
          value={chosenSpacing()}
          onInput={(event) => amend({ spacing: event.currentTarget.value })}
        />
      </label>
      {colourings.length > 1 && (
        <select
          aria-label="Colour by"
          value={link.value.choice("colour", colourings)}
          onChange={(event) => amend({ colour: event.currentTarget.value })}
        >
          {colourings.map((colouring) => (
            <option key={colouring} value={colouring}>
              Colour by {colouring}
            </option>
          ))}
        </select>
      )}
    </>
  );
}

export function PictureOrTable() {
  const isTable = link.value.isOn("table");
  return (
    <div class="switch">
      <button type="button" aria-pressed={!isTable} onClick={() => amend({ table: undefined })}>
        Picture
      </button>
      <button type="button" aria-pressed={isTable} onClick={() => amend({ table: "true" })}>
        Table
      </button>
    </div>
  );
}

export function Zoom({ onZoom, onFit }: { onZoom(factor: number): void; onFit(): void }) {
  return (
    <div class="switch zoom">
      <button type="button" class="icon" aria-label="Zoom out" onClick={() => onZoom(1 / 1.5)}>
        <ZoomOut size={16} />
      </button>
      <button type="button" class="icon" aria-label="Zoom in" onClick={() => onZoom(1.5)}>
        <ZoomIn size={16} />
      </button>
      <button type="button" class="icon" aria-label="Fit to view" onClick={onFit}>
        <Maximize size={16} />
      </button>
    </div>
  );
}
