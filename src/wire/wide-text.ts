const MOST_UNITS = 4096;
const units = /*@__PURE__*/ new Uint16Array(MOST_UNITS + 1);
const unitBytes = /*@__PURE__*/ (() => new Uint8Array(units.buffer))();

/** A quick guess, from five of its bytes, at whether a string is mostly outside ASCII. */
export function looksWide(bytes: Uint8Array, start: number, end: number): boolean {
  const step = (end - start) >> 2;
  return (
    (bytes[start]! | bytes[start + step]! | bytes[end - 2 * step]! | bytes[end - step]! | bytes[end - 2]!) >
    127
  );
}

/**
 * Node's decoder is quick on ASCII alone: on other text this loop, with `fromUnits` to copy out its UTF-16, is twice
 * as fast. Invalid input gives U+FFFD and nothing else.
 */
export function decodeWide(
  bytes: Uint8Array,
  start: number,
  end: number,
  fromUnits: (unitBytes: Uint8Array, length: number) => string,
): string {
  let text = "";
  for (let at = start; at < end; ) {
    let count = 0;
    while (at < end && count < MOST_UNITS) {
      let unit = bytes[at++]!;
      if (unit > 0x7f) {
        // Each later byte is from 0 to 63 if it continues the character.
        const second = at < end ? bytes[at++]! ^ 0x80 : 64;
        if (unit < 0xe0) {
          if (unit < 0xc2 || second > 63) return "\ufffd";
          unit = ((unit & 31) << 6) | second;
        } else {
          const third = at < end ? bytes[at++]! ^ 0x80 : 64;
          const point = ((unit & 15) << 12) | (second << 6) | third;
          if (unit < 0xf0) {
            if ((second | third) > 63 || point < 0x800 || point >> 11 === 0x1b) return "\ufffd";
            unit = point;
          } else {
            const fourth = at < end ? bytes[at++]! ^ 0x80 : 64;
            if ((second | third | fourth) > 63 || point < 0x400 || point >= 0x4400) return "\ufffd";
            units[count++] = 0xd7c0 + (point >> 4);
            unit = 0xdc00 | ((point & 15) << 6) | fourth;
          }
        }
      }
      units[count++] = unit;
    }
    text += fromUnits(unitBytes, count * 2);
  }
  return text;
}
