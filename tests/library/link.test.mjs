// The link reader on seeded mutations, and on what its fuzzer has found.
import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { isReadOrRefused, linkOf, mutatedLinks } from "../../fuzz/link.mjs";

test("any changed link is read or refused", async () => {
  const [links, outcomes] = [mutatedLinks(7), []];
  while (outcomes.length < 600) outcomes.push(await isReadOrRefused(links.next().value));
  assert.ok(outcomes.filter(Boolean).length > 100 && outcomes.filter((read) => !read).length > 100);
});

test("numbers that JSON cannot write again change no link", async () => {
  const holding = (number) => linkOf(deflateSync(`{"view":"cell","problem":{"mu":${number}}}`));
  assert.equal(await isReadOrRefused(holding("1e999")), false);
  assert.equal(await isReadOrRefused(holding("-0")), true);
});

test("a choice that is not text is refused", async () => {
  assert.equal(await isReadOrRefused(linkOf(deflateSync('{"view":"cell","problem":{},"settings":{"cell":{"choices":{"a":{}}}}}'))), false);
});
