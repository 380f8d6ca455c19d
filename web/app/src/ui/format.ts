const whole = new Intl.NumberFormat("en");
const brief = new Intl.NumberFormat("en", { notation: "compact" });
const rough = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

export const grouped = (count: number): string => whole.format(count);
export const compact = (count: number): string => brief.format(count);
export const rounded = (value: number): string => rough.format(value);
export const percent = (share: number): string => `${Math.round(100 * share)}%`;
export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function length(metres: number): string {
  return metres < 1 ? `${rounded(100 * metres)} cm` : `${rounded(metres)} m`;
}

export function volume(cubicMetres: number): string {
  return cubicMetres < 1 ? `${rounded(1000 * cubicMetres)} l` : `${rounded(cubicMetres)} m³`;
}

export function area(squareMetres: number): string {
  return squareMetres < 0.1 ? `${rounded(1e4 * squareMetres)} cm²` : `${rounded(squareMetres)} m²`;
}
