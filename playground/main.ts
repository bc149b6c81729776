import { type Format, type Party, parse, print, send, type Transport } from "./model/exchange.js";
import { attempt } from "./model/problem.js";
import { type Compiled, compileSchema, counterpart, otherSide, SIDES, type Side } from "./model/schema.js";
import { PRESETS, type Preset } from "./presets.js";
import { byId, el, fill } from "./view/dom.js";
import { Editor } from "./view/editor.js";
import { type BySide, obstacle, showCheck, showExchange } from "./view/results.js";

const TYPING_PAUSE_MS = 80;

const form = byId<HTMLFormElement>("playground");
const typeList = byId<HTMLSelectElement>("type");
const editors = { old: new Editor("old", updateSoon), new: new Editor("new", updateSoon) };
const messageEditor = new Editor("message", () => {
  draft = { text: messageEditor.text, format: format.value };
  updateSoon();
});
const writer = radios<Side>("writer");
const format = radios<Format>("format");
const transport = radios<Transport>("transport");

/** The message as it was typed, kept while another format shows. Until it is edited, a preset supplies it. */
let draft: { text: string; format: Format } | Preset;
/** Outlives the list of types, which is empty while the writer's schema has an error. */
let chosenType = "";
let timer: number | undefined;
const compiled: BySide<Compiled> = { old: undefined, new: undefined };

function radios<T extends string>(name: string): { value: T } {
  return form.elements.namedItem(name) as RadioNodeList & { value: T };
}

/** Compiles the schemas that have changed, and finds the type that each version uses. */
function resolveTypes() {
  for (const side of SIDES) {
    const { text } = editors[side];
    if (compiled[side]?.source !== text) compiled[side] = compileSchema(text);
  }
  const schemas = { old: compiled.old?.schema, new: compiled.new?.schema };
  const parties: BySide<Party> = { old: undefined, new: undefined };
  const [own, other] = [schemas[writer.value], schemas[otherSide(writer.value)]];
  const written = own?.messages.find(({ fullName }) => fullName === chosenType) ?? own?.messages[0];
  if (own && written) {
    parties[writer.value] = { descriptor: written, registry: own.registry };
    const read = other && counterpart(written, own, other);
    if (read) parties[otherSide(writer.value)] = { descriptor: read, registry: other.registry };
  }
  return { schemas, parties, sender: parties[writer.value] };
}

function update(): void {
  clearTimeout(timer);
  const { schemas, parties, sender } = resolveTypes();
  for (const side of SIDES) editors[side].annotate(compiled[side]!.problems, editors[otherSide(side)].text);

  const names = schemas[writer.value]?.messages.map(({ fullName }) => fullName) ?? [];
  typeList.replaceChildren(...names.map((name) => el("option", {}, name)));
  typeList.value = sender?.descriptor.fullName ?? "";

  const sent =
    sender && attempt(() => send(sender, parse(sender, messageEditor.text, format.value), transport.value));
  messageEditor.annotate(sent?.problems ?? []);
  const reason = sent ? "Fix the message to see this." : obstacle(writer.value, schemas[writer.value]);
  showExchange(sent?.value ?? reason, schemas, parties);
  showCheck(schemas, parties);
  form.setAttribute("aria-busy", "false");
}

function updateSoon(): void {
  form.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE_MS);
}

/** Puts the draft in the editor, in the chosen format. One that does not parse is left as it is. */
function showDraft(): void {
  const source = "text" in draft ? draft : { text: draft.messages[writer.value], format: "text" as const };
  const { sender } = resolveTypes();
  const converted =
    sender && source.format !== format.value
      ? attempt(() => print(sender, parse(sender, source.text, source.format), format.value)).value
      : undefined;
  messageEditor.text = converted ?? source.text;
}

function load(preset: Preset): void {
  for (const side of SIDES) editors[side].text = preset.schemas[side];
  for (const [index, button] of presetButtons.entries())
    button.setAttribute("aria-pressed", String(PRESETS[index] === preset));
  byId("lesson").textContent = preset.lesson;
  writer.value = preset.writer;
  format.value = "text";
  transport.value = "binary";
  chosenType = "";
  draft = preset;
  showDraft();
  update();
}

const presetButtons = PRESETS.map((preset) => {
  const button = el("button", { type: "button" }, preset.title);
  button.addEventListener("click", () => load(preset));
  return button;
});
fill("presets", presetButtons);

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLTextAreaElement) return;
  const { name } = target as HTMLInputElement;
  if (name === "type") chosenType = typeList.value;
  if (name === "format" || (name === "writer" && "messages" in draft)) showDraft();
  update();
});

load(PRESETS[0]!);
