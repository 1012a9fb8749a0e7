import fonts from "twoscale:fonts";
import { loadCore } from "../solver/core.ts";
import { h } from "../views/parts/dom.ts";
import { styles } from "../views/index.ts";
import galleryStyles from "./gallery.css?inline";
import materialStyles from "./material/material.css?inline";
import pageStyles from "./page.css?inline";
import { Workbench } from "./workbench.ts";

// The core compiles while the page is built. If it cannot be had, the first solve says so.
loadCore().catch(() => {});
document.head.append(h("style", {}, fonts, styles, pageStyles, galleryStyles, materialStyles));
void new Workbench(document.body).start();
