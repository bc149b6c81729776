/** Lays out fields as protoc does: one a line with two spaces a level, or all on one line. */
export class TextOutput {
  private text = "";
  private indent = "";
  private readonly singleLine: boolean;

  constructor(singleLine = false) {
    this.singleLine = singleLine;
  }

  scalar(name: string | number, value: string): void {
    this.line(`${name}: ${value}`);
  }

  open(name: string | number): void {
    this.line(`${name} {`);
    this.indent += "  ";
  }

  close(): void {
    this.indent = this.indent.slice(2);
    this.line("}");
  }

  toString(): string {
    return this.text;
  }

  private line(content: string): void {
    if (this.singleLine) this.text += this.text ? ` ${content}` : content;
    else this.text += `${this.indent}${content}\n`;
  }
}
