import { isBracketedName } from "./syntax/parser.js";
import { URL_CHARACTERS } from "./syntax/scanner.js";

const ONLY_URL_CHARACTERS = /*@__PURE__*/ new RegExp(`^${URL_CHARACTERS.source}+$`);

/** Whether the URL reads back as itself between brackets. Any other is data, and must stay in quotes. */
export function fitsInBrackets(typeUrl: string): boolean {
  return typeUrl.includes("/") && ONLY_URL_CHARACTERS.test(typeUrl) && isBracketedName(typeUrl);
}
