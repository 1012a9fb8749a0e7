// A panel's figure as a PNG, as the reader has set it, but sharp enough to print.

import { h } from "./dom.ts";
import { surfaceOf } from "./surface.ts";

const DENSITY = 4;
/** In the picture's pixels: the size of its own text, and the height of a line of it. */
const FONT = 13 * DENSITY;
const LINE = 22 * DENSITY;
const STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-size", "font-family"];

interface Key {
  sample: HTMLImageElement;
  name: string;
}

const nextFrame = () => new Promise(requestAnimationFrame);

export function figureIn(panel: HTMLElement): Element | null {
  return panel.querySelector('[role="img"]');
}

/** An image knows nothing of the page's style sheet, so each part takes its styles along. */
async function imageOf(drawing: Element): Promise<HTMLImageElement> {
  const copy = drawing.cloneNode(true) as SVGElement;
  const originals = drawing.querySelectorAll("*");
  copy.querySelectorAll<SVGElement>("*").forEach((part, index) => {
    const style = getComputedStyle(originals[index]);
    for (const name of STYLES) part.style.setProperty(name, style.getPropertyValue(name));
  });
  for (const [name, length] of Object.entries({ width: drawing.clientWidth, height: drawing.clientHeight })) copy.setAttribute(name, String(DENSITY * length));
  const image = h("img", { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}` });
  await image.decode();
  return image;
}

/** The keys of a legend that stands beside the figure, and not in it. */
function legendOf(figure: Element): Promise<Key[]> {
  const items = figure.parentElement?.querySelectorAll<HTMLElement>(".legend > li") ?? [];
  return Promise.all(Array.from(items, async (item) => ({ sample: await imageOf(item.firstElementChild!), name: item.dataset.name ?? "" })));
}

/** Two keys a line, from `top` down. */
function drawLegend(context: CanvasRenderingContext2D, keys: Key[], top: number): void {
  context.textAlign = "left";
  keys.forEach(({ sample, name }, index) => {
    const left = context.canvas.width * (index % 2 ? 0.55 : 0.15);
    const middle = top + (Math.floor(index / 2) + 0.5) * LINE;
    context.drawImage(sample, left, middle - sample.height / 2);
    context.fillText(name, left + sample.width + LINE / 4, middle);
  });
}

/** The picture leaves its page, so it takes along the figure's `data-heading` and its legend. */
export async function stillOf(figure: Element, background: string): Promise<Blob> {
  const surface = surfaceOf(figure);
  if (surface) {
    surface.density = DENSITY;
    surface.redraw();
    do await nextFrame();
    while (figure.closest('[aria-busy="true"]') && figure.isConnected);
  }
  const source = surface?.canvas ?? (await imageOf(figure));
  const keys = await legendOf(figure);
  const heading = figure.getAttribute("data-heading");
  const top = heading ? LINE : 0;
  const canvas = h("canvas", { width: source.width, height: top + source.height + Math.ceil(keys.length / 2) * LINE });
  const context = canvas.getContext("2d");
  if (context) {
    const { color, fontFamily } = getComputedStyle(figure);
    context.fillStyle = background;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(source, 0, top);
    Object.assign(context, { fillStyle: color, font: `${FONT}px ${fontFamily}`, textAlign: "center", textBaseline: "middle" });
    if (heading) context.fillText(heading, canvas.width / 2, LINE / 2, canvas.width);
    drawLegend(context, keys, top + source.height);
  }
  if (surface) surface.density = undefined;
  surface?.redraw();
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the browser could not make the picture")))));
}
