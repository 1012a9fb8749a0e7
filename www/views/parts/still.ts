// A panel's figure as a PNG, as the reader has set it, but sharp enough to print.

import { h } from "./dom.ts";
import { surfaceOf } from "./surface.ts";

const DENSITY = 4;
const STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-size", "font-family"];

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

export async function stillOf(figure: Element, background: string): Promise<Blob> {
  const surface = surfaceOf(figure);
  if (surface) {
    surface.density = DENSITY;
    surface.redraw();
    do await nextFrame();
    while (figure.closest('[aria-busy="true"]') && figure.isConnected);
  }
  const source = surface?.canvas ?? (await imageOf(figure));
  const canvas = h("canvas", { width: source.width, height: source.height });
  const context = canvas.getContext("2d");
  if (context) {
    context.fillStyle = background;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(source, 0, 0);
  }
  if (surface) surface.density = undefined;
  surface?.redraw();
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the browser could not make the picture")))));
}
