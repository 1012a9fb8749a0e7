import { loadCore } from "../../solver/core.ts";
import type { Description } from "../../solver/description.ts";
import { bytesOf } from "../../state/data-url.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import type { Edit } from "../../views/inputs/controls.ts";
import { h } from "../../views/parts/dom.ts";
import { ImagePreview } from "./image.ts";
import { MeshPreview } from "./mesh.ts";
import { PhaseList } from "./phases.ts";
import { VolumePreview } from "./volume.ts";

/** A material that comes from a file, as it was read: its phase map, and its phases with their shares and their coefficients. */
export class Specimen {
  readonly element: HTMLDetailsElement;
  private readonly picture = h("div");
  private readonly tools = h("div");
  private readonly phases: PhaseList;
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
    const [image, volume, mesh] = ["image", "volume", "mesh"].map((form) => valueAt(problem, `material.${form}`));
    const file = image ?? volume ?? mesh;
    this.description = undefined;
    this.error = undefined;
    this.element.hidden = typeof file !== "string";
    if (typeof file !== "string") return;
    const core = await loadCore();
    let fractions: number[] = [];
    try {
      const Preview = image ? ImagePreview : volume ? VolumePreview : MeshPreview;
      if (file !== this.file || !(this.preview instanceof Preview)) {
        [this.file, this.preview] = [file, undefined];
        const bytes = bytesOf(file);
        if (bytes) this.preview = new Preview(core, bytes, this.onEdit);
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
