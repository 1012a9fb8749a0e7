import type { Description } from "../../solver/description.ts";
import { isChoice } from "../../state/laws.ts";
import { valueAt, type Problem } from "../../state/problem.ts";
import { button, h, update } from "../../views/parts/dom.ts";

export const isMirrored = (problem: Problem): boolean => isChoice(valueAt(problem, "material.tiling"), "mirror");

const WORDS = {
  picture: { title: "The period is the picture with its three reflections", sides: "The picture’s opposite edges" },
  volume: { title: "The period is the volume with its seven reflections", sides: "The volume’s opposite faces" },
};

/** Whether the period is the picture or the picture with its reflections. Mirroring is suggested where the picture's edges do not match. */
export class MirrorInput {
  readonly toggle: HTMLButtonElement;
  readonly offer = h("p", { class: "caution", role: "status" });
  private isOn = false;
  private edgesDiffer = false;

  constructor(
    private readonly onTiling: (tiling: string | undefined) => void,
    private readonly subject: keyof typeof WORDS = "picture",
  ) {
    this.toggle = button("Mirrored", () => onTiling(this.isOn ? undefined : "mirror"), { title: WORDS[subject].title });
  }

  show(problem: Problem): void {
    this.isOn = isMirrored(problem);
    this.draw();
  }

  accept({ edgesDiffer = false }: Description): void {
    this.edgesDiffer = edgesDiffer;
    this.draw();
  }

  private draw(): void {
    const isOffered = this.edgesDiffer && !this.isOn;
    update(this.toggle, { ariaPressed: String(this.isOn) });
    if (isOffered === this.offer.hasChildNodes()) return;
    const mirror = () => {
      this.toggle.focus({ preventScroll: true });
      this.onTiling("mirror");
    };
    this.offer.replaceChildren(...(isOffered ? [`${WORDS[this.subject].sides} do not match, so repeating it leaves seams. `, button("Mirror it", mirror)] : []));
  }
}
