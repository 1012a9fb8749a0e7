function withTrueMinus(text: string): string {
  return text.replace(/^-(?=[0.]*$)/, "").replace(/^-/, "−");
}

/** To at most `digits` significant digits, with no trailing zeros. */
export function short(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return withTrueMinus(isPlain ? String(rounded) : rounded.toExponential());
}

/** Rounded where a number of this decimal `magnitude` has its last of `digits` digits. Trailing zeros stay, for they are known. */
export function significant(value: number, digits: number, magnitude: number): string {
  if (magnitude >= -3 && magnitude < digits) return fixed(value, digits - 1 - magnitude);
  return `${fixed(value / 10 ** magnitude, digits - 1)}e${magnitude}`;
}

/** A smaller share has too many zeros to be read. */
export const LEAST_SHARE = 1e-6;

/** A share in per cent, and never with an exponent. */
export function percent(share: number, digits = 2): string {
  if (share > 0 && share < LEAST_SHARE) return `under ${percent(LEAST_SHARE)}`;
  return `${Number((100 * share).toPrecision(digits))}%`;
}

/** With the digits that tell it from a number `step` away. */
export function resolved(value: number, step: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  return digits >= 1 ? short(value, Math.min(digits, 15)) : "0";
}

/** As errors are printed in tables: 4.7228e-02. */
export function scientific(value: number, decimals = 4): string {
  return withTrueMinus(value.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2"));
}

export function fixed(value: number, decimals: number): string {
  return withTrueMinus(value.toFixed(decimals));
}

/** Not by `toLocaleString`, whose first call holds up the page. */
export function whole(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}

/** A wait, to one digit. */
export function roughly(seconds: number): string {
  const [length, unit] = seconds < 100 ? [1, "seconds"] : seconds < 6000 ? [60, "minutes"] : [3600, "hours"];
  return `${short(seconds / length, 1)} ${unit}`;
}

export function point([x1, x2]: readonly number[], digits = 4): string {
  return `(${short(x1, digits)}, ${short(x2, digits)})`;
}
