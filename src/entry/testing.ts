export { type ArbitraryOptions, messageArbitrary } from "../testing/arbitrary.js";
export { type DiffOptions, diffMessages } from "../testing/diff.js";
export { type MessageMatchers, messageMatchers } from "../testing/matchers.js";
export { checkRoundTrips, type RoundTripOptions } from "../testing/round-trips.js";
