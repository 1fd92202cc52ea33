export type LabelStyle = "node" | "seed" | "group" | "junction" | "edge";

interface TextStyle {
  fontSize: number;
  fontWeight: number;
  height: number;
  padding: number;
}

export const textStyles: Record<LabelStyle, TextStyle> = {
  node: { fontSize: 13, fontWeight: 450, height: 15, padding: 2 },
  seed: { fontSize: 15, fontWeight: 700, height: 19, padding: 3 },
  group: { fontSize: 13, fontWeight: 650, height: 16, padding: 3 },
  junction: { fontSize: 12, fontWeight: 500, height: 18, padding: 7 },
  edge: { fontSize: 12, fontWeight: 400, height: 16, padding: 4 },
};

export function fontOf(style: LabelStyle): string {
  const { fontWeight, fontSize } = textStyles[style];
  return `${fontWeight} ${fontSize}px "Inter Variable", sans-serif`;
}

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map<string, number>();
const mostRemembered = 50_000;

document.fonts.addEventListener("loadingdone", () => widths.clear());

export function measure(text: string, style: LabelStyle): number {
  const key = `${style} ${text}`;
  const known = widths.get(key);
  if (known !== undefined || !ruler) {
    return known ?? 0;
  }
  if (widths.size >= mostRemembered) {
    widths.clear();
  }
  ruler.font = fontOf(style);
  const width = Math.ceil(ruler.measureText(text).width);
  widths.set(key, width);
  return width;
}

/** Cuts a text to about a width. What stands in brackets at its end tells namesakes apart, and so is kept. */
export function shortenToFit(text: string, style: LabelStyle, room: number): string {
  const width = measure(text, style);
  if (width <= room) {
    return text;
  }
  const ending = / \([^()]{1,14}\)$/.exec(text)?.[0] ?? "";
  const characters = [...text];
  const kept = Math.max(Math.floor((characters.length * room) / width) - ending.length - 1, 4);
  return `${characters.slice(0, kept).join("").trimEnd()}…${ending}`;
}
