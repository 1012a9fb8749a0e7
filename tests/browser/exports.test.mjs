// The page's export buttons. The formats themselves are tested with the command line.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, preset, workbench } from "./workbench.mjs";

const open = await workbench();
const numbersIn = (text) => text.match(/-?\d+(\.\d+)?(e[-+]?\d+)?/g).map(Number);

test("a cell gives its matrix in four formats, its fields as VTU, and its figures as sharp PNG", async () => {
  const reader = await open({ view: "cell", problem: preset("laminate") });
  await reader.solved();
  for (const [format, extension] of Object.entries({ LaTeX: "tex", NumPy: "py", MATLAB: "m", CSV: "csv" })) {
    const { name, bytes } = await reader.download(() => reader.press(`Export the result as ${format}`));
    assert.equal(name, extension === "m" ? "a_laminate_of_two_phases_cell.m" : `a-laminate-of-two-phases-cell.${extension}`);
    assert.ok(numbersIn(String(bytes)).some((value) => Math.abs(value - 20 / 11) < 1e-4), format);
  }
  assert.match(String((await reader.download(() => reader.press("Export the result as VTU"))).bytes), /<VTKFile.*Name="chi1"/s);

  for (const panel of ["corrector", "directions"]) {
    const { bytes } = await reader.download(() => reader.press(`Export ${panel} as PNG`));
    const inspect = async (base64) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      return [image.width, new Set(new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)).size];
    };
    const [width, colors] = await reader.page.evaluate(inspect, bytes.toString("base64"));
    assertClose(width, 4 * (await reader.panel(panel).boundingBox()).width, 4);
    assert.ok(colors > 100, panel);
  }
});

test("every view writes every format that it offers, and a title stays text", async () => {
  const title = "<script>x</script> \\input{x}";
  const problem = { title, material: { A: "2 + sin(2*pi*y1)" }, epsilon: "1/2", cell: { h: "epsilon/4" }, macro: { H: "1/2" }, study: { columns: { "cell.h": ["epsilon/4", "epsilon/8"] } } };
  const reader = await open({ view: "cell", problem });
  let lastDownload = 0;
  for (const view of ["Limit", "Size effect", "Large scale", "Comparison", "Convergence"]) {
    await reader.press(view);
    await reader.solved();
    const buttons = await reader.page.locator(".exports button").all();
    assert.ok(buttons.length >= 3, view);
    for (const button of buttons) {
      // Chromium drops downloads beyond ten a second.
      await reader.page.waitForTimeout(Math.max(0, lastDownload + 110 - Date.now()));
      lastDownload = Date.now();
      const { name, bytes } = await reader.download(() => button.click());
      assert.ok(numbersIn(String(bytes)).length >= 4, name);
      if (/svg$|vtu$/.test(name)) assert.doesNotMatch(String(bytes), /<script/);
      if (name.endsWith("tex")) assert.doesNotMatch(String(bytes), /^[^%\n]*\\input\{/m);
    }
  }
});

test("a MATLAB file has a name that MATLAB can run", async () => {
  for (const [title, wanted] of [["3-phase Al₂O₃, côté σ", /^problem_3_phase_al2o3_cote_cell\.m$/], ["long ".repeat(20), /^[a-z]\w{62}\.m$/]]) {
    const reader = await open({ view: "cell", problem: { title, material: { A: 2 } } });
    await reader.solved();
    assert.match((await reader.download(() => reader.press("Export the result as MATLAB"))).name, wanted);
  }
});
