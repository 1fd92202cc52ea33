import { clamp, sumOf } from "../terms/numbers";
import type { Layout, Places, Size } from "./geometry";
import type { Branch, Scene } from "./scene";

/** More rows than this would be too long a list, and are left to the forces. */
const mostRows = 130;
const tightestRow = 17;
const comfortableRow = 22;
const loosestRow = 40;
const leastWidthForTwoSides = 720;
const verticalMargin = 22;

/** Each leaf has a row, and half a row parts one branch from the next. */
function rowsOf(branches: Branch[]): number {
  return sumOf(branches.map((branch) => (branch.leaves.length === 0 ? 1.9 : branch.leaves.length + 0.4)));
}

/** Incoming branches stand on the left and outgoing ones on the right, except for those that must move to make room. */
function sidesOf(branches: Branch[], { width, height }: Size): [left: Branch[], right: Branch[]] {
  if (width < leastWidthForTwoSides) {
    return [[], branches];
  }
  const left = branches.filter((branch) => branch.direction === "-");
  const right = branches.filter((branch) => branch.direction === "+");
  const [shorter, longer] = rowsOf(left) < rowsOf(right) ? [left, right] : [right, left];
  for (const branch of longer.toSorted((a, b) => rowsOf([b]) - rowsOf([a]))) {
    const isCrowded = rowsOf(longer) * comfortableRow > height;
    const evensOut = rowsOf([...shorter, branch]) < rowsOf(longer);
    if (isCrowded && evensOut) {
      longer.splice(longer.indexOf(branch), 1);
      shorter.push(branch);
    }
  }
  return [left, right];
}

/** A seed with its neighbours in a column on either side, which can be read like a list. Undefined for any other scene. */
export function arrangeStar({ star }: Scene, size: Size): Layout | undefined {
  if (!star || rowsOf(star.branches) > mostRows) {
    return undefined;
  }
  const [left, right] = sidesOf(star.branches, size);
  const sides = left.length > 0 && right.length > 0 ? 2 : 1;
  const sideWidth = Math.min(size.width / sides, 680) - (sides === 1 ? 50 : 0);
  const labelWidth = Math.min(0.38 * sideWidth, 215);
  const reach = sideWidth - labelWidth;
  const rowHeight = (size.height - 2 * verticalMargin) / Math.max(rowsOf(left), rowsOf(right));

  const places: Places = new Map([[star.hub, { x: 0, y: 0 }]]);
  placeColumn(places, left, -reach, clamp(rowHeight, tightestRow, loosestRow));
  placeColumn(places, right, reach, clamp(rowHeight, tightestRow, loosestRow));
  const marginOf = (side: Branch[]) => (side.length > 0 ? labelWidth - 10 : 50);
  return { places, margins: { left: marginOf(left), right: marginOf(right), vertical: verticalMargin } };
}

function placeColumn(places: Places, branches: Branch[], x: number, rowHeight: number): void {
  let row = -rowsOf(branches) / 2;
  for (const branch of branches) {
    const rows = rowsOf([branch]);
    const middle = row + rows / 2;
    const isGroup = branch.leaves.length === 0;
    places.set(branch.id, { x: isGroup ? x : 0.56 * x, y: middle * rowHeight });
    for (const [index, leaf] of branch.leaves.entries()) {
      places.set(leaf, { x, y: (middle + index - (branch.leaves.length - 1) / 2) * rowHeight });
    }
    row += rows;
  }
}
