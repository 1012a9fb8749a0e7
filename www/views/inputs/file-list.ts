import { nameOf } from "../../state/data-url.ts";
import { same, type Json } from "../../state/problem.ts";
import { button, h } from "../parts/dom.ts";
import { toText } from "./widget.ts";

/** The files of a batch, by their names. Any but the last can be taken out. */
export class FileList {
  readonly element = h("ul", { class: "files", tabindex: -1 });
  private files: Json[] = [];
  private names: string[] = [];

  constructor(
    label: string,
    private readonly onChange: (files: Json[]) => void,
  ) {
    this.element.ariaLabel = label;
  }

  show(files: Json[]): void {
    this.files = files;
    const names = files.map((file, index) => nameOf(toText(file)) ?? `file ${index + 1}`);
    if (same(names, this.names)) return;
    this.names = names;
    const remover = (name: string, index: number) => button("×", () => this.remove(index), { "aria-label": `Remove ${name}` });
    this.element.replaceChildren(...names.map((name, index) => h("li", {}, h("span", {}, name), ...(names.length > 1 ? [remover(name, index)] : []))));
  }

  private remove(index: number): void {
    // The button goes, and the focus must not go with it.
    this.element.focus();
    this.onChange(this.files.filter((_, other) => other !== index));
  }
}
