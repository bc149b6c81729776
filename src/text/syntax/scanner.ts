export const Token = { End: 0, Identifier: 1, Integer: 2, Float: 3, String: 4, Symbol: 5 } as const;
export type Token = (typeof Token)[keyof typeof Token];

/**
 * - `proto`: a .proto file, with `//` and block comments.
 * - `text`: the text format, with `#` comments and an `f` suffix on floats.
 * - `option`: text format inside a .proto file, where both kinds of comment apply.
 */
export type Dialect = "proto" | "text" | "option";

/** Receives a fault at an offset in the source. If it returns, scanning goes on. */
export type Report = (code: string, message: string, offset: number) => void;

const isDigit = (char: number): boolean => char >= 48 && char <= 57;
const isLetter = (char: number): boolean => ((char | 32) >= 97 && (char | 32) <= 122) || char === 95;
const isHexDigit = (char: number): boolean => isDigit(char) || ((char | 32) >= 97 && (char | 32) <= 102);
export const isSpace = (char: number): boolean => char === 32 || (char >= 9 && char <= 13);

export const isIdentifier = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text);

const ESCAPE = /[abfnrtv\\?'"0-7]|[xX][\da-fA-F]|u[\da-fA-F]{4}|U00[01][\da-fA-F]{5}/y;
const NOT_A_CODE_POINT = /^(?:u|U0000)[dD][89a-fA-F]|^U001[^0]/;
export const URL_CHARACTERS = /[\w\-.~!$&()*+,;=%/]/;

/** Splits .proto source or text format into tokens, one at a time. Call `next` for the first. */
export class Scanner {
  kind: Token = Token.End;
  /** The token as written; a string keeps its quotes and escapes. Empty at the end. */
  text = "";
  start: number;
  end: number;
  /** Where the token before this one ended. */
  previousEnd: number;
  readonly source: string;
  private readonly limit: number;
  private readonly dialect: Dialect;
  private readonly report: Report;

  /** `limit`, if given, must lie between two tokens. */
  constructor(source: string, dialect: Dialect, report: Report, start = 0, limit = source.length) {
    if (start === 0 && source.charCodeAt(0) === 0xfeff) start = 1;
    this.start = this.end = this.previousEnd = start;
    this.source = source;
    this.limit = limit;
    this.dialect = dialect;
    this.report = report;
  }

  next(): void {
    this.previousEnd = this.end;
    let start = this.skipBlanks(this.end);
    let char = this.at(start);
    while (start < this.limit && (char < 32 || char > 127)) {
      start = this.skipBlanks(this.skipStrayCharacters(start));
      char = this.at(start);
    }
    let end = start + 1;
    if (start >= this.limit) {
      this.kind = Token.End;
      start = end = this.limit;
    } else if (isLetter(char)) {
      this.kind = Token.Identifier;
      for (char = this.at(end); isLetter(char) || isDigit(char); ) char = this.at(++end);
    } else if (isDigit(char) || (char === 46 && isDigit(this.at(end)))) {
      end = this.scanNumber(start);
    } else if (char === 34 || char === 39) {
      this.kind = Token.String;
      end = this.scanString(start);
    } else {
      this.kind = Token.Symbol;
    }
    this.start = start;
    this.end = end;
    this.text = this.source.slice(start, end);
  }

  /** Moves past the token if it is `text`. */
  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.next();
    return true;
  }

  /** At `[`: reads the extension name or type URL that follows, without blanks, and moves to the token after it. */
  readBracketedName(): string {
    let name = "";
    let position = this.skipBlanks(this.end);
    while (position < this.limit && URL_CHARACTERS.test(this.source[position]!)) {
      const start = position;
      // A slash ends the run, since it may start a comment.
      do position++;
      while (
        position < this.limit &&
        this.at(position) !== 47 &&
        URL_CHARACTERS.test(this.source[position]!)
      );
      name += this.source.slice(start, position);
      position = this.skipBlanks(position);
    }
    this.end = position;
    this.next();
    return name;
  }

  /** The token, for an error message. */
  describe(): string {
    if (this.kind === Token.End) return this.dialect === "option" ? '"}"' : "the end of the input";
    const text = this.text.length > 40 ? `${this.text.slice(0, 40)}...` : this.text;
    return this.kind === Token.String ? `the string ${text}` : `"${text}"`;
  }

  /** Never reads out of bounds, which would deoptimize the scanning loops. */
  private at(position: number): number {
    return position < this.limit ? this.source.charCodeAt(position) : -1;
  }

  private skipBlanks(position: number): number {
    for (;;) {
      let char = this.at(position);
      while (isSpace(char)) char = this.at(++position);
      const second = char === 47 && this.dialect !== "text" ? this.at(position + 1) : 0;
      if (second === 47 || (char === 35 && this.dialect !== "proto")) {
        position = this.source.indexOf("\n", position) + 1 || this.limit;
      } else if (second === 42) {
        position = this.skipBlockComment(position);
      } else {
        return position;
      }
    }
  }

  private skipBlockComment(start: number): number {
    const close = this.source.indexOf("*/", start + 2);
    if (close < 0) {
      this.report("unterminated_comment", "this comment is never closed", start);
      return this.limit;
    }
    const nested = this.source.slice(start + 2, close + 1).indexOf("/*");
    if (nested >= 0) this.report("nested_comment", 'a block comment cannot hold "/*"', start + 2 + nested);
    return close + 2;
  }

  private skipStrayCharacters(start: number): number {
    const point = this.source.codePointAt(start)!;
    const hex = point.toString(16).toUpperCase().padStart(4, "0");
    const what =
      point >= 0xdc80 && point <= 0xdcff ? `byte 0x${hex.slice(2)} (not UTF-8)` : `character U+${hex}`;
    this.report("invalid_character", `${what} is not allowed outside strings and comments`, start);
    let end = start + 1;
    while (end < this.limit && (this.at(end) < 32 || this.at(end) > 127)) end++;
    return end;
  }

  private skipDigits(position: number): number {
    while (isDigit(this.at(position))) position++;
    return position;
  }

  private scanNumber(start: number): number {
    const leadingZero = this.at(start) === 48;
    let fault = "";
    let end = start;
    if (this.at(start) === 46 && this.kind === Token.Identifier && start === this.end) {
      fault = "a part of a name cannot start with a digit";
    }
    this.kind = Token.Integer;
    if (leadingZero && (this.at(start + 1) | 32) === 120) {
      for (end += 2; isHexDigit(this.at(end)); ) end++;
      if (end === start + 2) fault = "a hexadecimal number needs at least one digit";
    } else if (leadingZero && isDigit(this.at(start + 1))) {
      end = this.skipDigits(start);
      if (/[89]/.test(this.source.slice(start, end)))
        fault = "a leading 0 makes a number octal, with digits 0 to 7";
    } else {
      const integerEnd = this.skipDigits(start);
      end = this.at(integerEnd) === 46 ? this.skipDigits(integerEnd + 1) : integerEnd;
      if ((this.at(end) | 32) === 101) {
        const digits = this.at(end + 1) === 43 || this.at(end + 1) === 45 ? end + 2 : end + 1;
        end = this.skipDigits(digits);
        if (end === digits) fault = "this exponent has no digits";
      }
      if (this.dialect === "text" && (this.at(end) | 32) === 102) end++;
      if (end > integerEnd) this.kind = Token.Float;
    }
    if (isLetter(this.at(end))) fault ||= "a letter cannot directly follow a number";
    else if (this.at(end) === 46) fault ||= "this number cannot take a decimal point here";
    if (fault) this.report("invalid_number", fault, start);
    return end;
  }

  private scanString(start: number): number {
    const quote = this.at(start);
    for (let position = start + 1; ; position++) {
      const char = this.at(position);
      if (char === quote) return position + 1;
      if (char === 10 || char <= 0) {
        if (char === 0) this.report("invalid_character", "write a NUL in a string as \\0", position);
        else this.report("unterminated_string", "this string is not closed on its line", start);
        return position;
      }
      if (char === 92) {
        ESCAPE.lastIndex = position + 1;
        const sequence = ESCAPE.exec(this.source)?.[0];
        if (sequence === undefined)
          this.report("invalid_escape", "unknown or incomplete escape sequence", position);
        else if (this.dialect === "text" && NOT_A_CODE_POINT.test(sequence)) {
          this.report("invalid_escape", `\\${sequence} is not a Unicode character`, position);
        }
        position += sequence?.length ?? 0;
      }
    }
  }
}
