import type { Sound } from "./sound.ts";

/** The element guidance asks for -16 LUFS on a meter that hears mono in both ears, which is -19 in one channel. */
const TARGET_LUFS = -19;
/** The guidance's ceiling is -1 dBFS. One more decibel is left for peaks between samples and for MP3's overshoot. */
const CEILING = 10 ** (-2 / 20);
const TOLERANCE_LU = 0.1;
const MAX_PASSES = 5;
const LIMITER_SECONDS = 0.02;

type Biquad = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];

/** Integrated loudness in LUFS (ITU-R BS.1770-4, annex 1). `-Infinity` for silence, or for less than 400 ms. */
export function loudnessOf(sound: Sound): number {
  const audible = blockPowers(sound).filter((power) => toLufs(power) > -70);
  if (audible.length === 0) return -Infinity;
  const relativeGate = mean(audible) / 10;
  return toLufs(mean(audible.filter((power) => power > relativeGate)));
}

/** A copy at the target loudness, with its peaks under the ceiling. `undefined` when there is nothing to hear. */
export function normalize({ rate, samples: original }: Sound): Float32Array | undefined {
  const samples = original.slice();
  let shortfall = TARGET_LUFS - loudnessOf({ rate, samples });
  if (!Number.isFinite(shortfall)) return undefined;
  // Limiting takes some loudness away, so the gain is found in a few passes.
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    amplify(samples, 10 ** (shortfall / 20), rate);
    shortfall = TARGET_LUFS - loudnessOf({ rate, samples });
    if (Math.abs(shortfall) < TOLERANCE_LU || !Number.isFinite(shortfall)) break;
  }
  return samples;
}

/** Applies a gain in place, easing it down before each peak that would pass the ceiling and up again after. */
function amplify(samples: Float32Array, gain: number, rate: number): void {
  const recovery = 2 ** (1 / (LIMITER_SECONDS * rate));
  const gains = new Float32Array(samples.length);
  let allowed = gain;
  for (let index = samples.length - 1; index >= 0; index--) {
    allowed = Math.min(gain, allowed * recovery, CEILING / Math.abs(samples[index]!));
    gains[index] = allowed;
  }
  for (let index = 0; index < samples.length; index++) {
    allowed = Math.min(gains[index]!, allowed * recovery);
    samples[index]! *= allowed;
  }
}

/** The mean square of each K-weighted block of 400 ms. Blocks start 100 ms apart. */
function blockPowers({ rate, samples }: Sound): number[] {
  const weighted = samples.slice();
  for (const stage of kWeighting(rate)) filter(weighted, stage);
  const step = Math.round(rate / 10);
  const steps: number[] = [];
  for (let start = 0; start + step <= weighted.length; start += step) {
    let energy = 0;
    for (let index = start; index < start + step; index++) energy += weighted[index]! * weighted[index]!;
    steps.push(energy / step);
  }
  return steps.slice(3).map((_, first) => mean(steps.slice(first, first + 4)));
}

/** The standard gives its shelf and high-pass filters at 48 kHz only; these are the same curves at any rate. */
function kWeighting(rate: number): Biquad[] {
  const shelf = poles(1681.974450955533, 0.7071752369554196, rate);
  const high = 10 ** (3.999843853973347 / 20);
  const band = high ** 0.4996667741545416 * shelf.damping;
  const { square, scale } = shelf;
  const highPass = poles(38.13547087602444, 0.5003270373238773, rate);
  return [
    [
      (high + band + square) / scale,
      (2 * (square - high)) / scale,
      (high - band + square) / scale,
      shelf.a1,
      shelf.a2,
    ],
    [1, -2, 1, highPass.a1, highPass.a2],
  ];
}

function poles(hertz: number, q: number, rate: number) {
  const warped = Math.tan((Math.PI * hertz) / rate);
  const [square, damping] = [warped * warped, warped / q];
  const scale = 1 + damping + square;
  return { square, damping, scale, a1: (2 * (square - 1)) / scale, a2: (1 - damping + square) / scale };
}

function filter(samples: Float32Array, [b0, b1, b2, a1, a2]: Biquad): void {
  let first = 0;
  let second = 0;
  for (let index = 0; index < samples.length; index++) {
    // The offset keeps silence from decaying into denormal numbers, which are slow.
    const input = samples[index]! + 1e-20;
    const output = b0 * input + first;
    first = b1 * input - a1 * output + second;
    second = b2 * input - a2 * output;
    samples[index] = output;
  }
}

function toLufs(power: number): number {
  return -0.691 + 10 * Math.log10(power);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
