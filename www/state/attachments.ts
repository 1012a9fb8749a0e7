// A problem holds its files as `data:` URLs. Where a large one would be in the way, in the address and in the
// problem's text, a short reference stands for it, and the browser's database keeps it over a reload.

const LONGEST_INLINE = 16_384;
const MOST_STORED = 24;
const REFERENCE = /^attached:[\da-f]{16}$/;

const references = new Map<string, string>();
const files = new Map<string, string>();
const stored = new Set<string>();

function referenceTo(file: string): string {
  let reference = references.get(file);
  if (!reference) {
    reference = `attached:${Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
    remember(reference, file);
  }
  return reference;
}

function remember(reference: string, file: string): void {
  references.set(file, reference);
  files.set(reference, file);
}

function withTexts<T>(value: T, change: (text: string) => string): T {
  return JSON.parse(JSON.stringify(value, (_, item: unknown) => (typeof item === "string" ? change(item) : item))) as T;
}

/** A copy with a reference for each large file. */
export function folded<T>(value: T): T {
  return withTexts(value, (text) => (text.length > LONGEST_INLINE && text.startsWith("data:") ? referenceTo(text) : text));
}

/** The references in a folded value. */
export function referencesIn(value: unknown): string[] {
  const found: string[] = [];
  withTexts(value, (text) => (REFERENCE.test(text) && found.push(text), ""));
  return found;
}

/** A problem's text with its files back in place. */
export function unfoldedText(text: string): string {
  return text.replace(/"(attached:[\da-f]{16})"/g, (quoted, reference: string) => (files.has(reference) ? JSON.stringify(files.get(reference)) : quoted));
}

/** Resolves to what `work` asked for, once all of it is committed. */
function inDatabase<T>(work: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("twoscale", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files").createIndex("time", "time");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", "readwrite");
      const request = work(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

/** Stores the files that a folded value refers to, and lets the oldest go. Rejects if the browser allows no storage. */
export async function store(value: unknown): Promise<void> {
  for (const reference of referencesIn(value).filter((reference) => files.has(reference) && !stored.has(reference))) {
    await inDatabase((database) => {
      database.put({ file: files.get(reference), time: Date.now() }, reference);
      const byAge = database.index("time").getAllKeys();
      byAge.onsuccess = () => byAge.result.slice(0, -MOST_STORED).forEach((key) => database.delete(key));
      return byAge;
    });
    stored.add(reference);
  }
}

/** A folded value with its files back in place, or undefined if this browser lacks one. */
export async function unfolded<T>(value: T): Promise<T | undefined> {
  for (const reference of referencesIn(value).filter((reference) => !files.has(reference))) {
    const found = await inDatabase<{ file: string } | undefined>((database) => database.get(reference)).catch(() => undefined);
    if (!found) return undefined;
    remember(reference, found.file);
  }
  return withTexts(value, (text) => files.get(text) ?? text);
}

/** Whether a value, folded or not, has a file that is too large for a link. */
export function hasAttachment(value: unknown): boolean {
  return referencesIn(folded(value)).length > 0;
}
