import fonts from "twoscale:fonts";
import { startWorkers } from "../solver/client.ts";
import { loadCore } from "../solver/core.ts";
import { h, nextTask } from "../views/parts/dom.ts";
import { styles } from "../views/index.ts";
import galleryStyles from "./gallery.css?inline";
import materialStyles from "./material/material.css?inline";
import pageStyles from "./page.css?inline";
import { Workbench } from "./workbench.ts";

/** In steps, none of which holds up the browser for long. */
async function open(): Promise<void> {
  // The core compiles and the workers start while the page is built. If they cannot be had, the first solve says so.
  loadCore().catch(() => {});
  startWorkers();
  await nextTask();
  document.head.append(h("style", {}, fonts, styles, pageStyles, galleryStyles, materialStyles));
  // A font that came later would have the page laid out twice.
  for (const face of document.fonts) await nextTask().then(() => face.load().catch(() => {}));
  const workbench = new Workbench(document.body);
  await workbench.mount();
  await nextTask();
  document.body.getBoundingClientRect();
  await nextTask();
  workbench.prepare();
  await nextTask();
  workbench.start();
}

void open();
