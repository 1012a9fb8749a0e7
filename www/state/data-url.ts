export function toDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** With the file's name as its parameter `name`, which labels it in a table. */
export async function toNamedDataUrl(file: File): Promise<string> {
  const url = await toDataUrl(file);
  // The URL of an empty file may end before its comma.
  const data = url.includes(",") ? url.slice(url.indexOf(",") + 1) : "";
  return `data:${file.type};name=${encodeURIComponent(file.name)};base64,${data}`;
}

/** The name that a `data:` URL carries, if any. Any other text is a name itself. */
export function nameOf(file: string): string | undefined {
  const head = /^\s*data:[^,]*/i.exec(file)?.[0];
  if (head === undefined) return file;
  const name = /;name=([^;]*)/.exec(head)?.[1];
  try {
    return name && decodeURIComponent(name);
  } catch {
    return name;
  }
}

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
