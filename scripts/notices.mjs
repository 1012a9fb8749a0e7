// Writes licence notices in the forms that the files of dist/ can hold.
import { twoscale } from "./licences.mjs";

const RULE = "=".repeat(72);

/** twoscale's own licence, then each other text once, under the names of the works that share it. */
export function noticeText(works) {
  const sections = new Map();
  for (const { name, texts } of works) {
    for (const text of texts) {
      const words = text.replace(/\s+/g, " ");
      if (!sections.has(words)) sections.set(words, { text, names: new Set() });
      sections.get(words).names.add(name);
    }
  }
  const section = ({ text, names }) => `\n${RULE}\n${[...names].join("\n")}\n\n${text}\n`;
  const others = sections.size ? `\nIt includes the following works, each under its own licence.\n` : "";
  return `${twoscale.name}\n\n${twoscale.texts.join("\n")}\n${others}${[...sections.values()].map(section).join("")}`;
}

/** In ASCII, which reads the same in any encoding, and without what would end a comment or a script element. */
function safeInComment(text) {
  const ascii = text.replaceAll("©", "(c)").replace(/[“”]/g, '"').replace(/[‘’]/g, "'").normalize("NFKD").replace(/\p{M}/gu, "");
  return ascii.replace(/[^\n\t -~]/gu, "?").replace(/\*(?=\/)|<(?=\/?script|!--)|--!?(?=>)/gi, "$& ");
}

/** Bundlers and minifiers keep a comment that starts so. */
export const scriptNotice = (works) => `/*! @license\n${safeInComment(noticeText(works))}*/\n`;

export const pageNotice = (works) => `<!--\n${safeInComment(noticeText(works))}-->\n`;

/** A custom section, to be put at the end of a wasm module. Engines pass over it. */
export function wasmNotice(works) {
  const CUSTOM_SECTION = 0;
  const withLength = (bytes) => Buffer.concat([leb128(bytes.length), bytes]);
  const contents = Buffer.concat([withLength(Buffer.from("licenses")), Buffer.from(noticeText(works))]);
  return Buffer.concat([Buffer.from([CUSTOM_SECTION]), withLength(contents)]);
}

/** Seven bits a byte, the lowest first. The top bit says that more follow. */
function leb128(number) {
  return number < 0x80 ? Buffer.from([number]) : Buffer.concat([Buffer.from([(number & 0x7f) | 0x80]), leb128(number >>> 7)]);
}
