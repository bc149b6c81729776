// Text is compared and copied several characters at a time, as little-endian words.

/** True for printable ASCII that JSON writes as it is. */
export function isPlainText(text: string): boolean {
  return /^[ !#-[\]-~]*$/.test(text);
}

function viewOf(text: string): DataView {
  return new DataView(Uint8Array.from(text.padEnd(8), (character) => character.charCodeAt(0)).buffer);
}

/** The first four characters of ASCII text, as an integer. */
export function shortWord(text: string): number {
  return viewOf(text).getInt32(0, true);
}

/** The first eight characters of printable ASCII, as a double. It is never NaN or zero, so equal doubles mean equal text. */
export function longWord(text: string): number {
  return viewOf(text).getFloat64(0, true);
}

/** All of the text, padded with spaces to whole words. */
export function longWords(text: string): number[] {
  return Array.from({ length: Math.ceil(text.length / 8) }, (_, index) =>
    longWord(text.slice(index * 8, index * 8 + 8)),
  );
}

/** True if one of four characters is a quote, a backslash or a control character. */
export function hasSpecial(word: number): boolean {
  // Subtracting borrows from the top bit of a byte that is too small. Flipping bit 1 moves the quote next to the controls.
  return (
    ((((word ^ 0x02020202) - 0x21212121) | 0 | (((word ^ 0x5c5c5c5c) - 0x01010101) | 0)) &
      ~word &
      0x80808080) !==
    0
  );
}

export const LONGEST_ESCAPE = 6;

/** How each character up to the backslash is written, in eight bytes that end with zeros. */
export const ESCAPES: Uint8Array = /*@__PURE__*/ Uint8Array.from({ length: 93 * 8 }, (_, index) =>
  JSON.stringify(String.fromCharCode(index >> 3))
    .slice(1, -1)
    .charCodeAt(index & 7),
);
