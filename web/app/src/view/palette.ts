/** Colours packed as a texture holds them: red in the lowest byte, and opacity in the highest. */

/** The hues of the command line's pictures, but for the orange, which here means "selected". */
const HUES = [
  0x4f8fd9, 0x5db86b, 0x9b7bd4, 0x4cc3c7, 0xe887bc, 0xe8d25a, 0x3f5fa8, 0xa6ce54, 0xd96a76, 0x9a8468, 0x2f8f83,
];

export function packed(rgb: number, opacity = 255): number {
  return ((opacity << 24) | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16)) >>> 0;
}

export function mixed(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round((1 - share) * ((from >>> shift) & 255) + share * ((to >>> shift) & 255)) << shift;
  return (channel(0) | channel(8) | channel(16) | channel(24)) >>> 0;
}

export const SELECTED = packed(0xff7a1a);
export const WHITE = packed(0xffffff);
/** What is in no part. As a tint it is clear. */
export const BARE = packed(0xc9cdd4, 0);

/** Once the hues are used up, they return darker and then lighter. */
export function partColour(index: number): number {
  const hue = packed(HUES[index % HUES.length] ?? 0);
  const round = Math.floor(index / HUES.length) % 3;
  return round === 0 ? hue : mixed(hue, round === 1 ? packed(0) : WHITE, 0.35);
}

export function partSwatch(index: number): string {
  const colour = partColour(index);
  return `rgb(${colour & 255} ${(colour >> 8) & 255} ${(colour >> 16) & 255})`;
}

/** A colour for each triangle, given its label. A negative label is none. */
export function labelColours(labels: ArrayLike<number>, colourOf: (label: number) => number = partColour): Uint32Array {
  const known: number[] = [];
  return Uint32Array.from(labels, (label) => {
    if (label < 0) return BARE;
    known[label] ??= colourOf(label);
    return known[label];
  });
}
