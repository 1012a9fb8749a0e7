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
