// The dialog behind the workbench's Embed button.

import { presets } from "../../presets/index.ts";
import type { State } from "../../state/link.ts";
import { isObject, same, type Problem } from "../../state/problem.ts";
import { adapted, inputNamed } from "../../views/inputs/table.ts";
import { button, h, uniqueId, type Child } from "../../views/parts/dom.ts";
import { explain } from "../../views/parts/fault.ts";
import type { Stage } from "../../views/stage.ts";
import type { View } from "../../views/view.ts";
import "../demo.ts";
import { allControls } from "../request.ts";
import { archive } from "./archive.ts";
import styles from "./dialog.css?inline";
import { picture, WIDTH } from "./picture.ts";
import { embedScript } from "./files-beside.ts";
import { createTag, fileStem, iframe, latex, publicAddress, SCRIPT, snippet, wholePage, type Embedding } from "./snippets.ts";

/** Room in an iframe for its page's margins. */
const IFRAME_SLACK = 12;

function checkboxes(legend: string, labels: [name: string, label: string][], checked: string[] = []) {
  const boxes = labels.map(([value]) => Object.assign(h("input", { type: "checkbox", value }), { checked: checked.includes(value) }));
  const element = h("fieldset", {}, h("legend", {}, legend), ...boxes.map((box, index) => h("label", {}, box, labels[index][1])));
  element.hidden = labels.length === 0;
  return { element, boxes, chosen: () => boxes.filter((box) => box.checked).map((box) => box.value) };
}

function controlLabels(view: View, problem: Problem): [string, string][] {
  return allControls(view).flatMap((key): [string, string][] => {
    if (key === "parameters") return Object.keys(isObject(problem.parameters) ? problem.parameters : {}).map((name) => [name, name]);
    const input = inputNamed(key);
    if (!input || input.appliesTo?.(problem) === false) return [];
    const own = adapted(input, problem);
    return [[own.key, own.name]];
  });
}

export function openEmbedDialog({ view, drawing }: Stage, state: State, download: (name: string, content: Blob) => void): void {
  const problem = view.standsAlone ? presets.bumps : state.problem;
  const choices = state.settings?.[view.name]?.choices ?? {};
  // A panel that the view hides has nothing to show for this problem.
  const panels = Object.keys(drawing.panels).filter((name) => !drawing.panels[name].hidden);
  const usual = panels.filter((name) => !drawing.panels[name].matches(".on-request"));
  const panelLabels = panels.map((name): [string, string] => [name, name]);
  const closed = new AbortController();
  const shown = checkboxes("Panels", panelLabels, usual);
  const concealed = checkboxes("Hidden until a click", panels.map((name) => [name, `hide ${name}`]));
  const controls = checkboxes("Inputs for the reader", controlLabels(view, problem));
  const embedding = (): Embedding => {
    const show = shown.chosen();
    const conceal = concealed.chosen().filter((name) => show.includes(name));
    return { view: view.name, problem, choices, controls: controls.chosen(), show: same(show, usual) ? [] : show, conceal };
  };

  const status = h("p", { role: "status" });
  const action = (label: string, done: string, work: () => Promise<unknown>) =>
    button(label, () => {
      status.textContent = "Working…";
      work().then(() => (status.textContent = done), (error: Error) => (status.textContent = explain(error)));
    });
  const save = (label: string, name: string, make: () => Promise<Blob>) => action(label, "Saved.", async () => download(name, await make()));
  const [tag, frame, tex] = ["The snippet", "The iframe", "The LaTeX"].map((label) => h("textarea", { "aria-label": label, readonly: "", rows: 3 }));
  const copy = (label: string, field: HTMLTextAreaElement) =>
    action(label, "Copied.", async () => {
      field.select();
      await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).catch(() => Promise.reject(new Error("the text is selected: copy it by hand")));
    });
  const way = (heading: string, help: string, ...content: Child[]) => h("section", {}, h("h3", {}, heading), h("p", {}, help), ...content);
  const isPublic = Boolean(publicAddress(SCRIPT));

  // The preview has the iframe's width, so that its height is the iframe's.
  const preview = h("div", { style: `width: ${WIDTH - 16}px` });
  const iframeHeight = () => preview.offsetHeight + IFRAME_SLACK;
  const writeIframe = async () => (frame.value = await iframe(embedding(), iframeHeight()).catch(explain));
  const resizes = new ResizeObserver(() => void writeIframe());
  const refresh = async () => {
    const show = shown.chosen();
    // A figure needs a panel, so the last one cannot be taken away.
    for (const box of shown.boxes) box.disabled = box.checked && show.length === 1;
    for (const box of concealed.boxes) box.parentElement?.toggleAttribute("hidden", !show.includes(box.value));
    preview.replaceChildren(createTag(embedding()));
    preview.firstElementChild?.setAttribute("workbench", location.href);
    tag.value = snippet(embedding());
    tex.value = await latex(embedding());
    // By then the new tag has its figure, and so its height.
    await new Promise(requestAnimationFrame);
    await writeIframe();
  };

  const heading = h("h2", { id: uniqueId() }, "Embed this figure");
  const dialog = h("dialog", { class: "embed", "aria-labelledby": heading.id }, h("style", {}, styles));
  dialog.append(
    h("div", { class: "bar" }, heading, status, button("Close", () => dialog.close())),
    shown.element,
    controls.element,
    concealed.element,
    h(
      "div",
      { class: "ways" },
      way("In your notes", `Paste this into HTML.${isPublic ? "" : " Keep the script beside the page, and twoscale.html for the figure’s link. The zip has both."}`, tag, copy("Copy snippet", tag),
        save("Save the script", SCRIPT, async () => new Blob([await embedScript()], { type: "text/javascript" }))),
      way("Where scripts are stripped", isPublic ? "Paste this instead." : "Unpack the zip on a web host, and put the address of its embed.html in src.", frame, copy("Copy iframe", frame)),
      way("As files", "The HTML is one file that works offline. The zip has this figure as a page and as an iframe, with all that they need.",
        save("Save HTML", `${fileStem(problem)}.html`, async () => new Blob([wholePage(embedding(), await embedScript())], { type: "text/html" })),
        save("Save zip", `${fileStem(problem)}.zip`, () => archive(embedding(), iframeHeight()))),
      way("In print", "A still image, and the LaTeX that includes it.", tex, copy("Copy LaTeX", tex),
        save("Save image", `${fileStem(problem)}.png`, () => picture(createTag({ ...embedding(), controls: [], conceal: [] }), closed.signal))),
    ),
    h("h3", {}, "Preview"),
    h("div", { class: "scroller" }, preview),
  );
  for (const { element } of [shown, controls, concealed]) element.addEventListener("change", () => void refresh());
  preview.addEventListener("twoscale-error", (event) => {
    const { problem: previewed } = event.target as HTMLElement & { problem?: Problem };
    // Otherwise the fault is in an edit made in the preview, which is not embedded.
    if (previewed && !same(previewed, problem)) return;
    status.textContent = `This figure would be empty. ${explain((event as CustomEvent<Error>).detail)}`;
    dialog.querySelector(".ways")?.setAttribute("hidden", "");
  });
  dialog.addEventListener("close", () => {
    closed.abort();
    resizes.disconnect();
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
  resizes.observe(preview);
  void refresh();
}
