import { examples, type Example } from "../presets/index.ts";
import { solve } from "../solver/client.ts";
import { loadCore } from "../solver/core.ts";
import { hasPeriod } from "../state/period.ts";
import { withValue, type Problem } from "../state/problem.ts";
import { colorScale } from "../views/field/colors.ts";
import { deformed } from "../views/field/deformation.ts";
import { paint, type Order } from "../views/field/picture.ts";
import { fieldOf, inSlices, windowAround } from "../views/field/raster.ts";
import { viewNamed } from "../views/index.ts";
import { samplesOf } from "../views/macro/samples.ts";
import { button, h } from "../views/parts/dom.ts";
import { entryName } from "../views/parts/entries.ts";
import { prose } from "../views/parts/math.ts";
import { thumbnailOf } from "../views/space/thumbnail.ts";

/** A picture's side in device pixels, enough for a dense screen. */
const SIZE = 224;

type Subject = Pick<Order, "field" | "left" | "top" | "side">;

/** The large-scale solution; in elasticity, on the deformed body. */
async function bodyOf(problem: Problem): Promise<Subject> {
  const result = await solve("macro", withValue(problem, "cell.h", "epsilon/4"));
  if (result.physics === "scalar") return { ...windowAround(result), field: fieldOf(samplesOf(result), "u") };
  const { samples } = deformed(samplesOf(result), result);
  return { ...windowAround(samples), field: fieldOf(samples, "size") };
}

/** The coefficient over one period, or without one over the default cell. */
async function periodOf(problem: Problem, entry?: string): Promise<Subject | undefined> {
  const { fields, physics } = await solve("cell", withValue(problem, "cell.h", undefined), { fields: true });
  return fields && { ...windowAround(fields), field: fieldOf(fields.samples, entry ?? entryName(physics, [0, 0])) };
}

async function drawInSpace(canvas: HTMLCanvasElement, problem: Problem): Promise<void> {
  const { volume } = await solve("cell", problem, { fields: true });
  if (volume?.voxels) canvas.getContext("2d")?.drawImage(thumbnailOf(volume, volume.voxels, SIZE), 0, 0, SIZE, SIZE);
}

/** Pictures are computed like every other figure, so that a new example needs none made for it. */
async function drawPicture(canvas: HTMLCanvasElement, { problem, view, picture }: Example): Promise<void> {
  if ((await loadCore()).describe(problem).spatial) return drawInSpace(canvas, problem);
  const isMacro = view === "macro";
  const period = withValue(problem, "cell.delta", undefined);
  const subject = await (isMacro ? bodyOf(period) : periodOf(period, picture));
  if (!subject) return;
  const scale = colorScale(isMacro ? "solution" : "material", subject.field.values);
  const isTiled = !isMacro && hasPeriod(problem);
  const painted = await inSlices(paint({ ...subject, scale, size: isTiled ? SIZE / 2 : SIZE, withContours: isMacro }));
  const context = canvas.getContext("2d");
  if (!context) return;
  context.fillStyle = context.createPattern(painted.canvas, "repeat") ?? "";
  context.fillRect(0, 0, SIZE, SIZE);
}

/** The examples, each with a picture and its lesson. */
export class Gallery {
  readonly element = h("dialog", { class: "gallery", "aria-label": "Examples" });
  /** The pictures that are still blank. */
  private readonly blank = new Map<HTMLCanvasElement, Example>();

  constructor(private readonly onChoose: (example: Example) => void) {}

  private fill(): void {
    const cards = Object.entries(examples).map(([name, example]) => {
      const canvas = h("canvas", { width: SIZE, height: SIZE, "aria-hidden": "true" });
      this.blank.set(canvas, example);
      const choose = () => {
        this.element.close();
        this.onChoose(example);
      };
      const card = button("", choose, { "data-example": name });
      const words = [h("b", {}, String(example.problem.title)), h("span", {}, ...prose(example.lesson)), h("small", {}, viewNamed(example.view)?.title ?? "")];
      card.append(canvas, h("span", {}, ...words));
      return h("li", {}, card);
    });
    this.element.append(h("div", {}, h("h2", {}, "Examples"), button("Close", () => this.element.close())), h("ul", {}, ...cards));
  }

  async open(): Promise<void> {
    if (!this.element.hasChildNodes()) this.fill();
    this.element.showModal();
    for (const [canvas, example] of this.blank) {
      if (!this.element.open) return;
      // A picture that fails stays blank, and is tried again the next time.
      await drawPicture(canvas, example).then(() => this.blank.delete(canvas), console.error);
    }
  }
}
