import { Edition } from "../../gen/google/protobuf/descriptor_pb.js";
import { parseInteger } from "../../text/syntax/numbers.js";
import { readStrings } from "../../text/syntax/parser.js";
import { Scanner, Token } from "../../text/syntax/scanner.js";
import { type ByteString, byteStringToText } from "../../text/syntax/strings.js";
import { error, type FileLog, type Place } from "../diagnostics/log.js";
import { INT32, type IntegerRange } from "../field-types.js";
import { BLOCK_END, type Location, LocationTable, NONE } from "../source-info/location-table.js";

/** Thrown to give up on a statement, after its error has been reported. */
const ABANDON = Symbol("abandon statement");

/** Skipping one of these loses something that other statements may depend on. */
const STRUCTURAL = new Set(["{", "option", "extensions", "message", "enum", "oneof", "extend"]);

/** The tokens of one file, and what every rule of the grammar needs: locations, errors and recovery. */
export class Parser {
  readonly scanner: Scanner;
  readonly log: FileLog;
  readonly locations: LocationTable;
  edition: Edition = Edition.EDITION_PROTO2;
  /** Levels of messages around the current token. */
  depth = 0;
  /** What syntax errors have cost: at most some fields, enum values or methods, or more than that. */
  loss: "nothing" | "members" | "structure" = "nothing";
  /** Where the word with the latest syntax error ends. */
  private faultEnd = -1;

  constructor(text: string, log: FileLog) {
    this.log = log;
    this.locations = new LocationTable(text.length >> 5);
    this.scanner = new Scanner(text, "proto", (code, message, offset) => {
      error(log.place(offset), code, message);
      this.faultEnd = offset + text.slice(offset, offset + 100).search(/[^\w.]|$/);
      this.loss = "structure";
    });
    this.scanner.next();
  }

  get usesEditions(): boolean {
    return this.edition >= Edition.EDITION_2023;
  }

  /** The current token. */
  get here(): Place {
    return this.log.place(this.scanner.start, this.scanner.end);
  }

  /** From an offset to the end of the last token read. */
  since(start: number): Place {
    return this.log.place(start, this.scanner.previousEnd);
  }

  /** Starts a location at the current token. */
  open(parent: Location, field: number, index = NONE): Location {
    return this.locations.add(parent, field, index, this.scanner.start, this.scanner.end);
  }

  /** Ends a location after the last token read. */
  close(location: Location): void {
    this.locations.setEnd(location, this.scanner.previousEnd);
  }

  /** Records a location from `start` to the end of the last token read. */
  record(parent: Location, field: number, start: number, index = NONE): Location {
    return this.locations.add(parent, field, index, start, this.scanner.previousEnd);
  }

  /** Reports an error and gives up on the statement. */
  fail(code: string, message: string, place = this.here): never {
    error(place, code, message);
    throw ABANDON;
  }

  expected(what: string, hint = ""): never {
    // Right after a fault, or at the end of a file that had one, a second error would only repeat the first.
    const { start, previousEnd, kind } = this.scanner;
    if (this.faultEnd >= previousEnd || (kind === Token.End && this.faultEnd >= 0)) throw ABANDON;
    this.faultEnd = start;
    const code = kind === Token.End ? "unexpected_end" : "unexpected_token";
    return this.fail(code, `expected ${what}, found ${this.scanner.describe()}${hint}`);
  }

  expect(symbol: string): void {
    if (!this.scanner.accept(symbol)) this.expected(`"${symbol}"`);
  }

  /** Reads the `;` or `{` at which the comments of a declaration attach. */
  terminate(symbol: ";" | "{", location: Location): void {
    if (!this.acceptTerminator(symbol, location)) this.expected(`"${symbol}"`);
  }

  acceptEmptyStatement(): boolean {
    return this.acceptTerminator(";", NONE);
  }

  identifier(what: string): string {
    const { kind, text } = this.scanner;
    if (kind !== Token.Identifier) this.expected(what);
    this.scanner.next();
    return text;
  }

  /** Identifiers joined by dots. */
  dottedName(what: string): string {
    let name = this.identifier(what);
    while (this.scanner.accept(".")) name += `.${this.identifier('a name after "."')}`;
    return name;
  }

  /** Reads the name of a declaration and records it at `field`. */
  name(parent: Location, field: number, what: string): string {
    this.open(parent, field);
    return this.identifier(what);
  }

  bytes(what: string): ByteString {
    if (this.scanner.kind !== Token.String) this.expected(what);
    return readStrings(this.scanner);
  }

  string(what: string): string {
    return byteStringToText(this.bytes(what));
  }

  /** An integer, after a minus sign if the range allows one. */
  integer(what: string, [min, max]: IntegerRange): bigint {
    const { scanner } = this;
    const { start } = scanner;
    const negative = min < 0n && scanner.accept("-");
    if (scanner.kind !== Token.Integer) this.expected(what);
    const magnitude = parseInteger(scanner.text);
    const value = negative && magnitude ? -magnitude : magnitude;
    if (value === undefined || value < min || value > max) {
      if (this.faultEnd >= start) throw ABANDON;
      const message = `expected an integer from ${min} to ${max}`;
      this.fail("integer_out_of_range", message, this.log.place(start, scanner.end));
    }
    scanner.next();
    return value;
  }

  /** `integer` for a range within 32 bits that holds every number of up to nine digits. */
  int32(what: string, range: IntegerRange = INT32): number {
    const { kind, text } = this.scanner;
    if (kind !== Token.Integer || text.length > 9 || text[0] === "0")
      return Number(this.integer(what, range));
    this.scanner.next();
    return Number(text);
  }

  /** Reads `{`, statements and `}`, and ends `location`. A `oneof` or `extend` block is never empty. */
  block(location: Location, statement: () => void, allowsEmpty = true): void {
    this.terminate("{", location);
    for (let isFirst = true; ; isFirst = false) {
      if ((allowsEmpty || !isFirst) && this.acceptTerminator("}", BLOCK_END)) break;
      if (this.scanner.kind === Token.End) this.expected('"}"');
      if (!(allowsEmpty && this.acceptEmptyStatement())) this.recover(statement);
    }
    this.close(location);
  }

  /** Runs a rule for one statement. If it fails, skips to where the next one should start. */
  recover(statement: () => void): boolean {
    const { scanner, locations, depth } = this;
    const { length } = locations;
    const terminators = locations.terminators.length;
    const first = scanner.text;
    try {
      statement();
      return true;
    } catch (thrown) {
      if (thrown !== ABANDON) throw thrown;
    }
    locations.length = length;
    this.depth = depth;
    if (STRUCTURAL.has(first) || terminators !== locations.terminators.length) {
      this.loss = "structure";
    } else if (this.loss === "nothing") this.loss = "members";
    this.skipStatement();
    return false;
  }

  private skipStatement(): void {
    const { scanner } = this;
    for (let depth = 0; scanner.kind !== Token.End; ) {
      const { text } = scanner;
      if (text === "}" && depth === 0) return;
      if (STRUCTURAL.has(text)) this.loss = "structure";
      scanner.next();
      if (text === "{") depth++;
      else if (text === "}" ? --depth === 0 : text === ";" && depth === 0) return;
    }
  }

  private acceptTerminator(symbol: string, location: Location): boolean {
    if (this.scanner.text !== symbol) return false;
    this.locations.terminators.push(location, this.scanner.end);
    this.scanner.next();
    return true;
  }
}
