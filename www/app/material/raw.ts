// Samples with no header, whose size and type the reader gives.

import type { SampleType } from "../../solver/spatial-material.ts";
import { valueAt, type Json, type JsonObject, type Problem } from "../../state/problem.ts";
import { Control } from "../../views/inputs/control.ts";
import type { Input } from "../../views/inputs/table.ts";
import { h } from "../../views/parts/dom.ts";
import { pathOf } from "../../views/parts/fault.ts";

const SAMPLE_BYTES: Record<SampleType, number> = { uint8: 1, int8: 1, uint16: 2, int16: 2, uint32: 4, int32: 4, float32: 4, float64: 8 };
/** For each width of a sample, the type that scans most often have. */
const LIKELY_TYPES: SampleType[] = ["uint8", "uint16", "float32", "float64"];

const SIZE: Input = { key: "material.size", name: "Size of the samples", kind: "point", defaults: [0, 0, 0], help: "Columns, rows and slices. A row is stored first." };
const TYPE: Input = { key: "material.type", name: "Type of a sample", kind: "choice", fallback: "uint8", choices: Object.keys(SAMPLE_BYTES), help: "Little-endian." };

/** The size in a name such as `foam_200x200x100.raw`, or else a cube, if the file has the bytes for that. */
export function likelyLayout(name: string, length: number): JsonObject | undefined {
  const named = /(\d+)[x×_](\d+)[x×_](\d+)/i.exec(name)?.slice(1).map(Number);
  const cube = (type: SampleType) => Array<number>(3).fill(Math.round(Math.cbrt(length / SAMPLE_BYTES[type])));
  const layouts = [...(named ? LIKELY_TYPES.map((type) => ({ size: named, type })) : []), ...LIKELY_TYPES.map((type) => ({ size: cube(type), type }))];
  return layouts.find(({ size, type }) => size[0] * size[1] * size[2] * SAMPLE_BYTES[type] === length);
}

export class RawInput {
  readonly element = h("div", { class: "raw", hidden: "" });
  private readonly controls: Map<Input, Control>;

  constructor(onLayout: (key: string, value: Json | undefined) => void) {
    this.controls = new Map([SIZE, TYPE].map((input) => [input, new Control(input, (value) => onLayout(input.key, value))]));
    this.element.append(...Array.from(this.controls.values(), ({ element }) => element));
  }

  /** It stays hidden until the problem or a refusal speaks of raw samples. */
  show(problem: Problem): void {
    for (const [input, control] of this.controls) {
      control.show(input, valueAt(problem, input.key), { problem, sweeps: new Map() });
      if (valueAt(problem, input.key) !== undefined) this.element.hidden = false;
    }
  }

  /** Shows the error under the input that it names, and takes any other away. */
  blame(error?: Error): void {
    for (const control of this.controls.values()) {
      const isBlamed = error !== undefined && control.holds(pathOf(error));
      control.showError(isBlamed ? error : undefined);
      if (isBlamed) this.element.hidden = false;
    }
  }
}
