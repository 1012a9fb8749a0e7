// Waiting for the browser to read the page.

export async function parsed(): Promise<void> {
  if (document.readyState === "loading") await new Promise((resolve) => document.addEventListener("readystatechange", resolve, { once: true }));
}

function isFollowed(node: Node | null): boolean {
  return node !== null && (node.nextSibling !== null || isFollowed(node.parentNode));
}

/** Until a tag has all of its content. That is before what follows it is drawn, so a figure that is sized then moves nothing. */
export async function whole(tag: Element): Promise<void> {
  if (document.readyState !== "loading" || isFollowed(tag)) return;
  await new Promise<void>((resolve) => {
    const additions = new MutationObserver(() => isFollowed(tag) && finish());
    const finish = () => {
      additions.disconnect();
      resolve();
    };
    additions.observe(document, { childList: true, subtree: true });
    void parsed().then(finish);
  });
}
