// A figure as one picture for print: canvases, tables, formulas and captions together.

import { h, svg } from "../../views/parts/dom.ts";
import { surfaceOf } from "../../views/parts/surface.ts";

/** In CSS pixels. On a page's width this gives over 300 dots an inch. */
export const WIDTH = 720;
const DENSITY = 3;
const ON_PAPER = "*{transition:none!important} :is(button,details){display:none!important} .scroller{overflow:visible!important}";

const nextFrame = () => new Promise(requestAnimationFrame);

/** Solves a tag out of sight, on white, and gives its panels as a PNG. */
export async function picture(tag: HTMLElement, signal: AbortSignal): Promise<Blob> {
  tag.setAttribute("loading", "eager");
  tag.inert = true;
  tag.style.cssText = `position: fixed; top: 0; left: -${2 * WIDTH}px; width: ${WIDTH}px; color: black`;
  document.body.append(tag);
  try {
    await new Promise((resolve, reject) => {
      tag.addEventListener("twoscale-result", resolve);
      tag.addEventListener("twoscale-error", (event) => reject((event as CustomEvent<Error>).detail));
      signal.addEventListener("abort", () => reject(signal.reason));
    });
    const root = tag.shadowRoot!;
    for (const surface of Array.from(root.querySelectorAll("canvas"), surfaceOf)) {
      if (surface) surface.density = DENSITY;
      surface?.redraw();
    }
    // A chart is drawn a frame after its result, and a field in slices.
    for (let frames = 0; frames < 3 || root.querySelector('[aria-busy="true"]'); frames++) await nextFrame();
    return await photograph(root);
  } finally {
    tag.remove();
  }
}

async function photograph(root: ShadowRoot): Promise<Blob> {
  const rules = root.adoptedStyleSheets.flatMap((sheet) => Array.from(sheet.cssRules, (rule) => rule.cssText));
  const style = h("style", {}, rules.join("\n") + ON_PAPER);
  const frame = root.querySelector<HTMLElement>(".twoscale")!;
  const copy = frame.cloneNode(true) as HTMLElement;
  // A copy keeps neither a canvas's picture nor a list's choice.
  const [canvases, lists] = [frame.querySelectorAll("canvas"), frame.querySelectorAll("select")];
  copy.querySelectorAll("canvas").forEach((canvas, index) => {
    const { clientWidth, clientHeight } = canvases[index];
    const size = `display: block; margin-inline: auto; width: ${clientWidth}px; height: ${clientHeight}px`;
    canvas.replaceWith(h("div", { class: "room", style: size }));
  });
  copy.querySelectorAll("select").forEach((list, index) => list.replaceWith(h("span", {}, lists[index].selectedOptions[0]?.text ?? "")));
  for (const part of copy.querySelectorAll(".status, .controls, slot")) part.remove();

  // The copy is laid out where the figure stood, to be measured without its buttons.
  frame.replaceWith(style, copy);
  copy.querySelector(".live")?.classList.add("unfolded");
  const whole = copy.getBoundingClientRect();
  const height = Math.ceil(whole.height);
  const rooms = Array.from(copy.querySelectorAll(".room"), (room) => room.getBoundingClientRect());
  const drawing = svg("svg", { width: WIDTH, height }, svg("foreignObject", { width: WIDTH, height }, style, copy));
  const image = h("img", { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(drawing))}` });
  await image.decode();

  const canvas = new OffscreenCanvas(DENSITY * WIDTH, DENSITY * height);
  const context = canvas.getContext("2d")!;
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  // WebKit draws an SVG before it has decoded the images within it, so the plots are not among those.
  context.scale(DENSITY, DENSITY);
  rooms.forEach((room, index) => room.width && context.drawImage(canvases[index], room.x - whole.x, room.y - whole.y, room.width, room.height));
  return canvas.convertToBlob();
}
