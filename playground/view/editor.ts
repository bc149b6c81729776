import type { Problem } from "../model/problem.js";
import { byId, clip, el, fill, firstOf } from "./dom.js";

/** A text area with numbered, marked lines behind it and its problems beneath. */
export class Editor {
  readonly #area: HTMLTextAreaElement;
  readonly #id: string;

  constructor(id: string, onInput: () => void) {
    this.#id = id;
    this.#area = byId(id);
    this.#area.addEventListener("input", () => {
      this.#numberLines();
      onInput();
    });
  }

  get text(): string {
    return this.#area.value;
  }

  set text(text: string) {
    this.#area.value = text;
    this.#numberLines();
  }

  /** Lists `problems`, and marks their lines and the lines that `other` does not have. */
  annotate(problems: readonly Problem[], other = this.text): void {
    const errors = problems.filter(({ severity }) => severity === "error");
    const faulty = new Set(errors.map(({ line }) => line));
    const shared = new Set(["", ...other.split("\n").map((line) => line.trim())]);
    const lines = this.text.split("\n");
    for (const [index, row] of [...byId(`${this.#id}-lines`).children].entries())
      row.className = faulty.has(index + 1) ? "faulty" : shared.has(lines[index]!.trim()) ? "" : "changed";
    this.#area.setAttribute("aria-invalid", String(errors.length > 0));
    const [shown, more] = firstOf([...new Set([...errors, ...problems])], "problem", 5);
    fill(`${this.#id}-problems`, [...shown.map((problem) => this.#describe(problem)), more]);
  }

  #describe({ severity, message, line, column }: Problem): HTMLElement {
    const link = line !== undefined && el("button", { type: "button" }, `Line ${line}, column ${column}`);
    if (link) link.addEventListener("click", () => this.#goTo(line));
    const text = `${severity === "warning" ? "warning: " : ""}${clip(message)}`;
    return el("p", { class: `problem ${severity === "error" ? "bad" : "warn"}` }, link, link && ": ", text);
  }

  #goTo(line: number): void {
    const lines = this.text.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    this.#area.focus();
    this.#area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    byId(`${this.#id}-lines`).children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  /** The rows also give the text area its height, so the two scroll as one. */
  #numberLines(): void {
    const rows = byId(`${this.#id}-lines`);
    const count = this.text.split("\n").length;
    for (let have = rows.childElementCount; have > count; have--) rows.lastElementChild!.remove();
    for (let have = rows.childElementCount; have < count; have++)
      rows.append(el("div", {}, String(have + 1)));
    this.#area.scrollTop = 0;
  }
}
