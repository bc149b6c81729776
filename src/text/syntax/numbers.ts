/** The value of an integer token: decimal, `0x` hexadecimal or `0` octal. `undefined` past 64 bits or if malformed. */
export function parseInteger(token: string): bigint | undefined {
  // The bounds on the digits keep a huge literal from costing quadratic time.
  const match = /^(?:0[xX]0*([\da-fA-F]{1,16})|0+([0-7]{1,22})|(0|[1-9]\d{0,19}))$/.exec(token);
  if (!match) return undefined;
  const value = BigInt(match[3] ?? (match[1] ? `0x${match[1]}` : `0o${match[2]}`));
  return value >> 64n ? undefined : value;
}

/** Whether a number token is written in base ten. */
export const isDecimal = (token: string): boolean => !/^0[\dxX]/.test(token);

/** Prints a double as protoc does: 15 significant digits if they read back the same, else 17. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return formatNonFinite(value);
  const short = formatGeneral(value, 15);
  return Number(short) === value ? short : formatGeneral(value, 17);
}

const SMALLEST_NORMAL_FLOAT = 2 ** -126;

/** Rounds to 32 bits and prints as protoc does: 6 significant digits if they read back the same, else 9. */
export function formatFloat(value: number): string {
  const float = Math.fround(value);
  if (!Number.isFinite(float)) return formatNonFinite(float);
  const short = formatGeneral(float, 6);
  const subnormal = float !== 0 && Math.abs(float) < SMALLEST_NORMAL_FLOAT;
  return !subnormal && Math.fround(Number(short)) === float ? short : formatGeneral(float, 9);
}

const formatNonFinite = (value: number): string => (value > 0 ? "inf" : value < 0 ? "-inf" : "nan");

/** C's `%.*g`. */
function formatGeneral(value: number, precision: number): string {
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  const sign = value < 0 ? "-" : "";
  const [mantissa, power] = roundHalfEven(Math.abs(value), precision).split("e") as [string, string];
  const exponent = Number(power);
  const digits = mantissa.replace(".", "").replace(/0+$/, "");
  const point = (whole: string, fraction: string) => sign + (fraction ? `${whole}.${fraction}` : whole);
  if (exponent < -4 || exponent >= precision) {
    return `${point(digits[0]!, digits.slice(1))}e${power[0]}${power.slice(1).padStart(2, "0")}`;
  }
  if (exponent < 0) return point("0", "0".repeat(-exponent - 1) + digits);
  return point(digits.slice(0, exponent + 1).padEnd(exponent + 1, "0"), digits.slice(exponent + 1));
}

/** `toExponential` rounds an exact tie up, where C rounds it to the even digit. */
function roundHalfEven(value: number, precision: number): string {
  const longer = value.toExponential(precision);
  const isTie = /[02468]5e/.test(longer) && /^50+e/.test(value.toExponential(100).slice(precision + 1));
  return isTie ? longer.replace("5e", "e") : value.toExponential(precision - 1);
}
