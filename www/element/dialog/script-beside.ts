import { SCRIPT } from "./snippets.ts";

/** The text of the element's script. A self-contained build puts script-inside.ts in this module's place. */
export async function embedScript(): Promise<string> {
  const response = await fetch(SCRIPT);
  if (!response.ok) throw new Error(`${SCRIPT} gave status ${response.status}`);
  return response.text();
}
