export type Pair = [number, number];

const ARROWS: Record<string, Pair> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** The step of an arrow key, rightwards and downwards: 1, or 10 with Shift. */
export function arrowStep({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): Pair | undefined {
  if (!Object.hasOwn(ARROWS, key) || altKey || ctrlKey || metaKey) return undefined;
  return ARROWS[key].map((step) => step * (shiftKey ? 10 : 1)) as Pair;
}

/** Follows a press until it ends. `moved` gets the way from its start, rightwards and downwards, in widths and heights of `frame`. */
export function drag(press: PointerEvent, frame: Element, moved: (by: Pair, isHeld: boolean) => void): void {
  if (press.button !== 0) return;
  press.preventDefault();
  frame.setPointerCapture(press.pointerId);
  const { width, height } = frame.getBoundingClientRect();
  const ended = new AbortController();
  let way: Pair | undefined;
  const move = (event: Event) => {
    const { clientX, clientY, pointerId } = event as PointerEvent;
    const [across, down] = [clientX - press.clientX, clientY - press.clientY];
    // A click is never quite still.
    if (pointerId === press.pointerId && (way || Math.hypot(across, down) > 2)) moved((way = [across / width, down / height]), true);
  };
  const end = () => {
    ended.abort();
    if (way) moved(way, false);
  };
  frame.addEventListener("pointermove", move, { signal: ended.signal });
  for (const name of ["pointerup", "pointercancel"]) frame.addEventListener(name, end, { signal: ended.signal });
}
