/** Undefined for a file's name, or for a URL that is damaged. The core says what is wrong with those. */
export function bytesOf(url: string): Uint8Array | undefined {
  const head = /^\s*data:[^,]*,/i.exec(url)?.[0];
  if (!head) return undefined;
  const text = url.slice(head.length).replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  try {
    const letters = /;base64\s*,$/i.test(head) ? atob(text) : text;
    const bytes = new Uint8Array(letters.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
    return bytes;
  } catch {
    return undefined;
  }
}
