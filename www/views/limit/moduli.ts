// The bounds of an elastic mixture, as bulk and shear moduli.

import type { Mixture, Moduli, ModulusPair, Tensor } from "../../solver/results.ts";
import { significant } from "../parts/numbers.ts";
import { phaseName } from "../parts/phases.ts";
import { row, type Row } from "../parts/tables.ts";
import { rounded, type Side } from "./rounding.ts";

/** More would not help to compare them, and fewer could not tell them apart. */
const [LEAST_DIGITS, MOST_DIGITS] = [2, 5];

export const MODULI_HEADS = ["", "Bulk $k$", "Shear $G$"];

/** A column is rounded at one place, so that the computed modulus is not shown outside its bounds. */
export function moduliRows({ effective, voigt, reuss, hashinShtrikman: [lower, upper], moriTanaka }: Moduli, supported: number): Row[] {
  const digits = Math.max(LEAST_DIGITS, Math.min(MOST_DIGITS, supported));
  const line = (name: string, label: string, pair: ModulusPair, side: Side) => {
    const cells = pair.map((value, which) => {
      const size = effective[which] || voigt[which];
      return value === 0 ? "0" : significant(rounded(value, size, digits, side), digits, Math.floor(Math.log10(size)));
    });
    return row(name, label, ...cells);
  };
  return [
    line("voigt", "Voigt: the mean", voigt, 1),
    line("hs-upper", "Hashin–Shtrikman, upper", upper, 1),
    { ...line("moduli", "Computed", effective, 0), look: "main" },
    line("mori-tanaka", "Mori–Tanaka’s estimate", moriTanaka, 0),
    line("hs-lower", "Hashin–Shtrikman, lower", lower, -1),
    line("reuss", "Reuss: the harmonic mean", reuss, -1),
  ];
}

/** Plain text, for it holds the name of a phase. */
export function onModuli({ host }: Moduli, { phases, names }: Mixture<Tensor>, isSpatial: boolean): string {
  const hostName = names[host] ?? phaseName(phases[host]).toLowerCase();
  if (isSpatial) return `Both moduli are means over all directions. Mori and Tanaka’s estimate is for spheres in ${hostName}.`;
  return `Both moduli are means over all directions of the plane, and the bulk modulus is that of areas. Mori and Tanaka’s estimate is for discs in ${hostName}.`;
}
