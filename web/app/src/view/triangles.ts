/** Sets of source triangles: a byte for each here, and ranges such as "0-9 14" on the server. */

import type { NamedPart } from "../api/types";

export type Selection = Uint8Array;

function ranges(text: string): [number, number][] {
  return text
    .split(" ")
    .filter(Boolean)
    .map((word) => {
      const [first = 0, last = first] = word.split("-").map(Number);
      return [first, last + 1];
    });
}

export function fromRanges(text: string, count: number): Selection {
  const selection = new Uint8Array(count);
  for (const [start, end] of ranges(text)) selection.fill(1, start, end);
  return selection;
}

export function toRanges(selection: Selection): string {
  const words: string[] = [];
  for (let first = selection.indexOf(1); first >= 0; ) {
    const gap = selection.indexOf(0, first);
    const end = gap < 0 ? selection.length : gap;
    words.push(end - first > 1 ? `${first}-${end - 1}` : `${first}`);
    first = selection.indexOf(1, end);
  }
  return words.join(" ");
}

export function sizeOf(selection: Selection): number {
  return selection.reduce((sum, mark) => sum + mark, 0);
}

/** For each triangle, the place in the list of the smallest part that has it, or -1. */
export function partLabels(parts: NamedPart[], count: number): Int32Array {
  const labels = new Int32Array(count).fill(-1);
  const all = parts.map(({ triangles }, index) => {
    const own = ranges(triangles);
    return { index, own, size: own.reduce((sum, [start, end]) => sum + end - start, 0) };
  });
  for (const { index, own } of all.sort((a, b) => b.size - a.size))
    for (const [start, end] of own) labels.fill(index, start, end);
  return labels;
}
