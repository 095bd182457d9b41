import { BIT_SECONDS, bitsOf, END_OF_MESSAGE, MARK_CYCLES, PREAMBLE_BYTE, SPACE_CYCLES } from "./modem.ts";
import type { Sound } from "./sound.ts";

const STEPS_PER_BIT = 6;

/** The least that a lenient receiver locks on to. Each is long enough that speech does not spell it by chance. */
const SIGNATURES = [
  PREAMBLE_BYTE.repeat(8),
  `${PREAMBLE_BYTE.repeat(3)}NN`,
  `${PREAMBLE_BYTE}ZCZC`,
  PREAMBLE_BYTE + END_OF_MESSAGE,
];
const WRONG_BITS_ALLOWED = 2;
/** A receiver's clock follows a burst that is played a little fast or slow. */
const SPEEDS = [0.94, 0.96, 0.98, 1, 1.02, 1.04, 1.06];
/** The share of the energy on the mark or space frequency above which a burst is taken to go on. */
const PURITY = 0.35;

/** Where to look for each bit of a signature, in steps from its start. */
type Pattern = readonly { readonly offset: number; readonly bit: number }[];

const PATTERNS: readonly Pattern[] = SIGNATURES.flatMap((text) =>
  SPEEDS.map((speed) =>
    bitsOf(text)
      .map((bit, index) => ({ offset: Math.round((index * STEPS_PER_BIT) / speed), bit }))
      // A receiver ignores the eighth bit of a character (47 CFR 11.31(a)(1)).
      .filter((_, index) => index % 8 < 7 || text[index >> 3] === PREAMBLE_BYTE),
  ),
);

/**
 * Silences in place every SAME burst in a message, and counts them. Left in, an end of message would cut the
 * activation short at every receiver, and a header would start another.
 */
export function silenceBursts(sound: Sound): number {
  const step = (BIT_SECONDS * sound.rate) / STEPS_PER_BIT;
  const { bits, pure } = demodulate(sound, step);
  let count = 0;
  let silencedUntil = -1;
  for (let at = 0; at < bits.length; at++) {
    const length = signatureLength(bits, at);
    if (length === 0) continue;
    let [start, end] = [at, Math.max(at + length, silencedUntil)];
    while (start > silencedUntil && pure[start - 1]) start--;
    while (pure[end]) end++;
    if (start > silencedUntil) count++;
    const from = Math.max(start, silencedUntil);
    sound.samples.fill(0, Math.floor(from * step), Math.ceil((end + STEPS_PER_BIT) * step));
    silencedUntil = end;
  }
  return count;
}

/** In steps, or 0 when no signature starts here. */
function signatureLength(bits: Uint8Array, at: number): number {
  // Every signature opens with two marks, and most of a voice reads as spaces.
  if (bits[at] === 0 && bits[at + STEPS_PER_BIT] === 0) return 0;
  for (const pattern of PATTERNS) {
    let wrong = 0;
    let index = 0;
    for (; index < pattern.length && wrong <= WRONG_BITS_ALLOWED; index++) {
      const { offset, bit } = pattern[index]!;
      if (bits[at + offset] !== bit) wrong++;
    }
    if (wrong <= WRONG_BITS_ALLOWED) return pattern[index - 1]!.offset;
  }
  return 0;
}

/** What a receiver would decide for a bit that began at each step, and whether it would hear little else. */
function demodulate({ rate, samples }: Sound, step: number): { bits: Uint8Array; pure: Uint8Array } {
  const width = Math.round(BIT_SECONDS * rate);
  const wave = (shape: (angle: number) => number, cycles: number): Float32Array =>
    new Float32Array(width).map((_, index) => shape((2 * Math.PI * cycles * index) / (BIT_SECONDS * rate)));
  const [markSin, markCos] = [wave(Math.sin, MARK_CYCLES), wave(Math.cos, MARK_CYCLES)];
  const [spaceSin, spaceCos] = [wave(Math.sin, SPACE_CYCLES), wave(Math.cos, SPACE_CYCLES)];

  const bits = new Uint8Array(Math.max(0, Math.floor((samples.length - width) / step)));
  const pure = new Uint8Array(bits.length);
  for (let at = 0; at < bits.length; at++) {
    const start = Math.round(at * step);
    let markI = 0;
    let markQ = 0;
    let spaceI = 0;
    let spaceQ = 0;
    let energy = 0;
    for (let index = 0; index < width; index++) {
      const sample = samples[start + index]!;
      markI += sample * markCos[index]!;
      markQ += sample * markSin[index]!;
      spaceI += sample * spaceCos[index]!;
      spaceQ += sample * spaceSin[index]!;
      energy += sample * sample;
    }
    const mark = markI * markI + markQ * markQ;
    const space = spaceI * spaceI + spaceQ * spaceQ;
    bits[at] = Number(mark > space);
    pure[at] = Number(mark + space > (PURITY * energy * width) / 2);
  }
  return { bits, pure };
}
