/** A string always becomes a text node: nothing on this page is parsed as HTML. */
export type Child = Node | string | false | undefined;

const present = (children: Child[]) => children.filter((child) => child !== false && child !== undefined);

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: { class?: string; title?: string; scope?: string; type?: string } = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...present(children));
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function fill(id: string, children: Child[]): void {
  byId(id).replaceChildren(...present(children));
}

export function table(className: string, heads: string[], rows: HTMLElement[]): HTMLElement {
  const head = el("tr", {}, ...heads.map((text) => el("th", { scope: "col" }, text)));
  return el("table", { class: className }, el("thead", {}, head), el("tbody", {}, ...rows));
}

export const note = (...children: Child[]): HTMLElement => el("p", { class: "note" }, ...children);

export type Tone = "good" | "info" | "warn" | "bad" | "plain";

export const badge = (tone: Tone, text: string): HTMLElement => el("span", { class: `badge ${tone}` }, text);

/** The class that gives a top-level field its colour, wherever it shows. */
export const colorOf = (root: number | undefined): string => (root ? `field-${root % 8}` : "field-none");

/** A field's name, indented by its depth and led by its number in its colour. */
export function fieldLabel(field: { name: string; number?: number; depth: number }): HTMLElement {
  const number = field.number !== undefined && el("span", { class: "number" }, String(field.number));
  const label = el("span", { class: "field-label" }, number, " ", el("code", {}, clip(field.name)));
  label.style.marginLeft = `${Math.min(field.depth, 4) * 0.8}rem`;
  return label;
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

// The page is redrawn as the user types, so what it draws is bounded.
const MAX_ITEMS = 200;
const MAX_CHARACTERS = 300;

/** The items to draw, and a note if there are more. */
export function firstOf<T>(items: readonly T[], noun: string, limit = MAX_ITEMS): [shown: T[], more: Child] {
  const rest = items.length - limit;
  return [items.slice(0, limit), rest > 0 && note(`${plural(rest, `more ${noun}`)} not shown.`)];
}

export const clip = (text: string): string =>
  text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text;
