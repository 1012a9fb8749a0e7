import { h } from "../views/parts/dom.ts";
import { styles } from "../views/index.ts";
import galleryStyles from "./gallery.css?inline";
import pageStyles from "./page.css?inline";
import { Workbench } from "./workbench.ts";

document.head.append(h("style", {}, styles, pageStyles, galleryStyles));
void new Workbench(document.body).start();
