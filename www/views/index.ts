import { cellView } from "./cell/index.ts";
import fieldStyles from "./field/field.css?inline";
import inputStyles from "./inputs/inputs.css?inline";
import { macroView } from "./macro/index.ts";
import { studyView } from "./study/index.ts";
import type { View } from "./view.ts";
import sharedStyles from "./views.css?inline";

/** In the order of the page's sections. */
export const views: View[] = [cellView, macroView, studyView];

export function viewNamed(name: string): View | undefined {
  return views.find((view) => view.name === name);
}

/** For a document or a shadow root. Stages and controls go inside an element of class `twoscale`. */
export const styles = [sharedStyles, fieldStyles, inputStyles, ...views.map((view) => view.styles ?? "")].join("\n");
