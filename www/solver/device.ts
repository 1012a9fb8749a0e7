// How much memory a solve may take on this device.

const GIBIBYTE = 2 ** 30;
/** The share of a device's memory that one tab can count on. Of 8 GiB, it gives the core's own limit of 3. */
const SHARE = 3 / 8;
/** For a phone or tablet that does not tell its memory, as Safari's do not. Their systems end a tab at not much more. */
const HANDHELD_BYTES = GIBIBYTE;

/** In bytes. Infinity leaves the core's own limit. */
export function memoryLimit(): number {
  const device: (Navigator & { deviceMemory?: number }) | undefined = globalThis.navigator;
  if (device?.deviceMemory) return SHARE * device.deviceMemory * GIBIBYTE;
  // An iPad calls itself a Macintosh, but no Macintosh has a touch screen.
  const isHandheld = /Android|iPhone|iPad|Macintosh/.test(device?.userAgent ?? "") && (device?.maxTouchPoints ?? 0) > 0;
  return isHandheld ? HANDHELD_BYTES : Infinity;
}
