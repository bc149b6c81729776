/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = /*@__PURE__*/ Array.from({ length: 23 }, (_, power) =>
  Number(`1e${power}`),
);

const SMALLEST_NORMAL = 2 ** -126;

/** The only short decimal that gives one float when read directly, and another when read through a double. */
const AMBIGUOUS = 7.038531e-26;

/** The number with the fewest digits that rounds to the same 32-bit float as the finite `value`. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  if (float < 0) return -shortestFloat(-float);
  if (float < 2 ** 24 && Number.isInteger(float)) return float;
  if (float >= 1e-13 && float < 1e26) return shortestByScaling(float);
  // Six digits always survive a normal float, so a shorter form shows as trailing zeros.
  for (let digits = float < SMALLEST_NORMAL ? 1 : 6; ; digits++) {
    const text = float.toExponential(digits - 1);
    const nearest = Number(text);
    if (Math.fround(nearest) === float && nearest !== AMBIGUOUS) return nearest;
    // Floats are twice as far apart above a power of two, so there the next decimal up may do.
    if (nearest < float && Number.isInteger(Math.log2(float))) {
      const above = Number(text.replace(/\d(?=e)/, (digit) => `${Math.min(Number(digit) + 1, 9)}`));
      if (Math.fround(above) === float) return above;
    }
  }
}

/** With no strings: the product or quotient of two exact doubles is the double that the decimal reads as. */
function shortestByScaling(float: number): number {
  let places = 0;
  if (float < 1e6) while (float * POWERS_OF_TEN[places]! < 1e5) places++;
  else while (float / POWERS_OF_TEN[-places | 0]! >= 1e6) places--;
  for (; ; places++) {
    const scale = POWERS_OF_TEN[Math.abs(places)]!;
    const nearest =
      places < 0 ? Math.floor(float / scale + 0.5) * scale : Math.floor(float * scale + 0.5) / scale;
    if (Math.fround(nearest) === float) return nearest;
  }
}
