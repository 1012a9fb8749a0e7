import { loadCore, type Core } from "../../solver/core.ts";
import { bytesOf } from "../../solver/data-url.ts";
import type { Description } from "../../solver/description.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { h } from "../../views/parts/dom.ts";
import { ImagePreview } from "./image.ts";
import { MeshPreview } from "./mesh.ts";
import { PhaseList } from "./phases.ts";
import { VolumePreview } from "./volume.ts";

const PREVIEWS = { image: ImagePreview, volume: VolumePreview, mesh: MeshPreview };
type Form = keyof typeof PREVIEWS;

/** The file that a problem's material comes from, if any. */
function sourceOf(problem: Problem): { form: Form; file: string } | undefined {
  const form = (Object.keys(PREVIEWS) as Form[]).find((name) => valueAt(problem, `material.${name}`) != null);
  const file = form && valueAt(problem, `material.${form}`);
  return form && typeof file === "string" ? { form, file } : undefined;
}

/** A material that comes from a file, as it was read: its phase map, and its phases with their shares and their coefficients. */
export class Specimen {
  readonly element: HTMLDetailsElement;
  private readonly picture = h("div");
  private readonly tools = h("div");
  private readonly phases: PhaseList;
  private problem: Problem = {};
  /** What the preview was made of. */
  private file?: string;
  private preview?: ImagePreview | VolumePreview | MeshPreview;
  /** The core may describe or refuse a problem before its preview is made. */
  private description?: Description;
  private error?: Error;

  constructor(private readonly onEdit: (edit: Edit) => void) {
    this.phases = new PhaseList(onEdit);
    const body = h("div", { class: "body" }, this.picture, h("div", {}, this.tools, this.phases.element));
    this.element = h("details", { class: "specimen", open: "", hidden: "" }, h("summary", {}, "The material and its phases"), body);
  }

  async show(problem: Problem): Promise<void> {
    this.problem = problem;
    this.description = undefined;
    this.error = undefined;
    this.element.hidden = !sourceOf(problem);
    if (!this.element.hidden) this.draw(await loadCore());
  }

  private createPreview(core: Core, form: Form, file: string): Specimen["preview"] {
    if (form === "volume") {
      // A volume is read by a worker, whose answer may come when the material is another.
      const isShown = () => sourceOf(this.problem)?.file === file;
      return new VolumePreview(core, file, { edited: (edit) => isShown() && this.onEdit(edit), read: () => isShown() && this.draw(core) });
    }
    const bytes = bytesOf(file);
    return bytes && new PREVIEWS[form](core, bytes, this.onEdit);
  }

  private draw(core: Core): void {
    const { problem } = this;
    const source = sourceOf(problem);
    if (!source) return;
    let fractions: number[] = [];
    try {
      if (source.file !== this.file || !(this.preview instanceof PREVIEWS[source.form])) {
        [this.file, this.preview] = [source.file, undefined];
        this.preview = this.createPreview(core, source.form, source.file);
      }
      fractions = this.preview?.show(problem) ?? [];
    } catch (error) {
      // The solve refuses the same, and says why.
      if ((error as Error).name !== "ProblemError") throw error;
    }
    for (const part of ["picture", "tools"] as const) {
      const shown = this.preview?.[part];
      if (this[part].firstChild !== shown) this[part].replaceChildren(shown ?? "");
    }
    this.phases.show(problem, fractions);
    if (this.description) this.accept(this.description);
    else if (this.error) this.blame(this.error);
  }

  /** The preview, if it is of pixels or voxels. */
  private get sorted(): ImagePreview | VolumePreview | undefined {
    return this.preview instanceof MeshPreview ? undefined : this.preview;
  }

  accept(description: Description): void {
    this.description = description;
    this.sorted?.accept(description);
    this.blame();
  }

  /** Whether a warning of the core's only says that the picture was sorted into clusters, as the reader asked. */
  explains(warning: string): boolean {
    return this.sorted?.isClustered === true && warning.includes("took the nearest phase");
  }

  reveal(): void {
    this.element.open = true;
    this.element.scrollIntoView({ block: "start" });
  }

  blame(error?: Error): void {
    this.error = error;
    this.phases.blame(error);
    this.sorted?.blame(error);
  }
}
