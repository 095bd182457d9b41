import type { Sound } from "./sound.ts";

/** Of the sinc, on each side. With a Blackman window, aliases are more than 70 dB down. */
const ZERO_CROSSINGS = 24;
/** As a share of the lower Nyquist frequency, leaving room for the filter to fall. */
const CUTOFF = 0.89;

/** Changes the rate with a polyphase windowed-sinc filter. */
export function resample({ rate: from, samples }: Sound, to: number): Float32Array {
  if (from === to) return samples;
  const divisor = greatestCommonDivisor(from, to);
  const [up, down] = [to / divisor, from / divisor];
  const bandwidth = CUTOFF * Math.min(1, to / from);
  const reach = Math.ceil(ZERO_CROSSINGS / bandwidth);
  const kernels = Array.from({ length: up }, (_, phase) => kernel(phase / up, reach, bandwidth));

  const padded = new Float32Array(samples.length + 2 * reach);
  padded.set(samples, reach - 1);
  const output = new Float32Array(Math.floor((samples.length * up) / down));
  for (let index = 0; index < output.length; index++) {
    const start = Math.floor((index * down) / up);
    const taps = kernels[index * down - start * up]!;
    let sum = 0;
    for (let tap = 0; tap < taps.length; tap++) sum += taps[tap]! * padded[start + tap]!;
    output[index] = sum;
  }
  return output;
}

/** The filter for an output sample that falls `fraction` of the way from one input sample to the next. */
function kernel(fraction: number, reach: number, bandwidth: number): Float32Array {
  return new Float32Array(2 * reach).map((_, tap) => {
    const angle = Math.PI * (tap - (reach - 1) - fraction);
    const sinc = angle === 0 ? bandwidth : Math.sin(bandwidth * angle) / angle;
    return sinc * (0.42 + 0.5 * Math.cos(angle / reach) + 0.08 * Math.cos((2 * angle) / reach));
  });
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
