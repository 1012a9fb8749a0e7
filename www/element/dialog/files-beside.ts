// The texts of the site's own files. A self-contained build puts files-inside.ts in this module's place.

import { SCRIPT } from "./snippets.ts";

async function fetched(name: string): Promise<string> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
  return response.text();
}

export function embedScript(): Promise<string> {
  return fetched(SCRIPT);
}

export function workbenchPage(): Promise<string> {
  return fetched("twoscale.html");
}
