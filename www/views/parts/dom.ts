// Strings always become text nodes. Nothing in the front end parses markup, so a user's text stays text.

export type Child = Node | string;
type Attributes = Record<string, string | number>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function mathml(tag: string, attributes: Attributes = {}, ...children: Child[]): MathMLElement {
  return fill(document.createElementNS("http://www.w3.org/1998/Math/MathML", tag), attributes, children);
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

/** A button that stays pressed. With a `choice` to name it by, links keep its state. */
export function toggle(label: string, pressed: boolean, onChange: (pressed: boolean) => void, choice?: string): HTMLButtonElement {
  const press = () => {
    pressed = !pressed;
    element.setAttribute("aria-pressed", String(pressed));
    onChange(pressed);
  };
  const element = button(label, press, { "aria-pressed": String(pressed) });
  if (choice) element.dataset.choice = choice;
  return element;
}

/** Setting a property makes the browser lay the page out again, even if it keeps its value. */
export function update<T extends object>(target: T, properties: Partial<T>): void {
  for (const name in properties) if (target[name] !== properties[name]) target[name] = properties[name] as T[typeof name];
}

/**
 * Makes an element's content equal to `wanted`, and keeps the nodes that need no change, with their styles and their boxes.
 * It is for content that has no listeners.
 */
export function patch(element: Node & ParentNode, wanted: Node[]): void {
  const present = [...element.childNodes];
  if (present.length !== wanted.length) return element.replaceChildren(...wanted);
  present.forEach((node, index) => {
    const model = wanted[index];
    if (node.isEqualNode(model)) return;
    if (node instanceof Text && model instanceof Text) node.data = model.data;
    else if (node instanceof Element && node.cloneNode().isEqualNode(model.cloneNode())) patch(node, [...model.childNodes]);
    else node.replaceWith(model);
  });
}

/** Lets the browser answer the reader before the work goes on. */
export function nextTask(): Promise<void> {
  return new Promise((resume) => setTimeout(resume));
}

let count = 0;

/** A view may be mounted many times in one document. */
export function uniqueId(): string {
  return `twoscale-${++count}`;
}
