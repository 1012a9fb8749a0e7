import { cellView } from "./cell/index.ts";
import { compareView } from "./compare/index.ts";
import fieldStyles from "./field/field.css?inline";
import inputStyles from "./inputs/inputs.css?inline";
import { limitView } from "./limit/index.ts";
import { lineView } from "./line/index.ts";
import { macroView } from "./macro/index.ts";
import { methodView } from "./method/index.ts";
import { paperView } from "./paper/index.ts";
import directionStyles from "./parts/directions.css?inline";
import { sizeEffectView } from "./size-effect/index.ts";
import solidStyles from "./solids/solids.css?inline";
import spaceStyles from "./space/space.css?inline";
import { studyView } from "./study/index.ts";
import { sweepView } from "./sweep/index.ts";
import type { View } from "./view.ts";
import sharedStyles from "./views.css?inline";

/** In the order of the page's sections. */
export const views: View[] = [lineView, cellView, limitView, sweepView, sizeEffectView, methodView, macroView, compareView, studyView, paperView];

export function viewNamed(name: string): View | undefined {
  return views.find((view) => view.name === name);
}

/** For a document or a shadow root. Stages and controls go inside an element of class `twoscale`. */
export const styles = [sharedStyles, fieldStyles, directionStyles, solidStyles, spaceStyles, inputStyles, ...views.map((view) => view.styles ?? "")].join("\n");
