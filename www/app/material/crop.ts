import type { Crop } from "../../solver/image.ts";
import { h } from "../../views/parts/dom.ts";
import { arrowStep, drag, type Pair } from "./drag.ts";

/** For each axis, which edge of the crop follows the hand: the first, the last, or both. */
type Grip = ["first" | "last" | "both", "first" | "last" | "both"];

const CORNERS: Record<string, Grip> = {
  "upper left": ["first", "first"],
  "upper right": ["last", "first"],
  "lower left": ["first", "last"],
  "lower right": ["last", "last"],
};

function pulled(crop: Crop, size: Pair, grip: Grip, pixels: Pair): Crop {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const [first, last] = [crop[axis], crop[axis] + crop[axis + 2]];
    const [least, most] = { first: [-first, last - first - 1], last: [first - last + 1, size[axis] - last], both: [-first, size[axis] - last] }[grip[axis]];
    const step = Math.min(most, Math.max(least, Math.round(pixels[axis])));
    return [first + (grip[axis] === "last" ? 0 : step), last + (grip[axis] === "first" ? 0 : step)];
  });
  return [left, top, right - left, bottom - top];
}

/** A frame over an image, which is moved by its inside and sized by its corners, with the pointer or the arrow keys. */
export class CropFrame {
  readonly element = h("div", { class: "crop" });
  private readonly box = h("div", { class: "box" });
  private crop: Crop = [0, 0, 1, 1];
  private size: Pair = [1, 1];

  /** `which` ends the names of its grips, where a page has several frames. */
  constructor(
    private readonly onCrop: (crop: Crop) => void,
    which = "",
  ) {
    this.element.append(this.box);
    this.addGrip(`Move the crop${which}`, ["both", "both"]);
    for (const [name, grip] of Object.entries(CORNERS)) this.addGrip(`The crop’s ${name} corner${which}`, grip);
  }

  show(crop: Crop, size: Pair): void {
    [this.crop, this.size] = [crop, size];
    const [left, top, width, height] = crop.map((pixels, index) => `${(100 * pixels) / size[index % 2]}%`);
    Object.assign(this.box.style, { left, top, width, height });
    // A crop that cannot move must not catch a finger that scrolls the page.
    this.box.classList.toggle("whole", crop[2] === size[0] && crop[3] === size[1]);
  }

  private addGrip(label: string, grip: Grip): void {
    const handle = h("button", { type: "button", "aria-label": label, "data-grip": grip.join(" ") });
    this.box.append(handle);
    handle.addEventListener("pointerdown", (press) => {
      const { crop, size } = this;
      handle.focus({ preventScroll: true });
      drag(press, this.element, ([across, down], isHeld) => {
        this.show(pulled(crop, size, grip, [across * size[0], down * size[1]]), size);
        if (!isHeld) this.onCrop(this.crop);
      });
    });
    // Sorting a large image's pixels takes longer than a key takes to repeat.
    let isPressed = false;
    const release = () => {
      if (isPressed) this.onCrop(this.crop);
      isPressed = false;
    };
    handle.addEventListener("keydown", (event) => {
      const step = arrowStep(event);
      if (!step) return;
      event.preventDefault();
      isPressed = true;
      this.show(pulled(this.crop, this.size, grip, step), this.size);
    });
    for (const name of ["keyup", "blur"]) handle.addEventListener(name, release);
  }
}
