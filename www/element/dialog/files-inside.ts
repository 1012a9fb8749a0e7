import script from "twoscale:embed-script";

/** This page is twoscale.html, and is copied before the workbench has changed it. */
const page = document.documentElement.cloneNode(true) as HTMLElement;

export async function embedScript(): Promise<string> {
  return script;
}

export async function workbenchPage(): Promise<string> {
  return `<!doctype html>\n${page.outerHTML}\n`;
}
