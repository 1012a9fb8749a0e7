// A problem holds its files as `data:` URLs. Where a large one would be in the way, in the address and in the
// problem's text, a short reference stands for it, and the browser's database keeps it over a reload.

const LONGEST_INLINE = 16_384;
/** Small files are in the way too once they are this long together, as those of a batch can be. */
const MOST_INLINE = 4 * LONGEST_INLINE;
/** Besides those that are in use. */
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

/** A copy with each text changed. It is not made by way of JSON, which would copy the files too. */
function withTexts<T>(value: T, change: (text: string) => string): T {
  if (typeof value === "string") return change(value) as T;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => withTexts(item, change)) as T;
  return Object.fromEntries(Object.entries(value).flatMap(([name, item]) => (item === undefined ? [] : [[name, withTexts(item, change)]]))) as T;
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** A copy with a reference for each large file, or for every file if there are many. */
export function folded<T>(value: T): T {
  const small = new Set(textsIn(value).filter((text) => text.startsWith("data:") && text.length <= LONGEST_INLINE));
  const areMany = [...small].reduce((length, file) => length + file.length, 0) > MOST_INLINE;
  return withTexts(value, (text) => ((areMany || text.length > LONGEST_INLINE) && text.startsWith("data:") ? referenceTo(text) : text));
}

/** The references in a folded value, each once. */
export function referencesIn(value: unknown): string[] {
  return [...new Set(textsIn(value).filter((text) => REFERENCE.test(text)))];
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

/** Stores the files that a folded value refers to, and lets the oldest of the others go. Rejects if the browser allows no storage. */
export async function store(value: unknown): Promise<void> {
  const used = referencesIn(value);
  const fresh = used.filter((reference) => files.has(reference) && !stored.has(reference));
  if (fresh.length === 0) return;
  await inDatabase((database) => {
    for (const reference of fresh) database.put({ file: files.get(reference), time: Date.now() }, reference);
    const byAge = database.index("time").getAllKeys();
    byAge.onsuccess = () => {
      for (const reference of byAge.result.map(String).filter((key) => !used.includes(key)).slice(0, -MOST_STORED)) {
        database.delete(reference);
        stored.delete(reference);
      }
    };
    return byAge;
  });
  for (const reference of fresh) stored.add(reference);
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
