export { type ArbitraryOptions, messageArbitrary } from "../testing/arbitrary.js";
