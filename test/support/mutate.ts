/** A seeded source of integers below a bound. */
export function seededRandom(seed) {
  let state = seed | 0 || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const TELLING_BYTES = [0, 1, 2, 4, 8, 10, 11, 12, 0x7f, 0x80, 0xc3, 0xed, 0xff];

/** `bytes` after one to three small edits, some of which copy from `donor`. */
export function mutateBytes(bytes, donor, random) {
  const edited = [...bytes];
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(edited.length + 1);
    const kind = random(7);
    const from = random(donor.length + 1);
    if (kind === 0) edited.splice(at, 1 + random(4));
    else if (kind === 1) edited.length = at;
    else if (kind === 2) edited.splice(at, 0, ...donor.subarray(from, from + random(24)));
    else if (kind === 3) edited.splice(at, random(2), TELLING_BYTES[random(TELLING_BYTES.length)]);
    else if (kind === 4) edited.push(...donor.subarray(0, 2000));
    else if (at < edited.length) edited[at] ^= 1 << random(8);
  }
  return Uint8Array.from(edited);
}
