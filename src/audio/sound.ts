/** One channel of samples from -1 to 1. */
export interface Sound {
  readonly rate: number;
  readonly samples: Float32Array;
}

export function silence(seconds: number, rate: number): Float32Array {
  return new Float32Array(Math.round(seconds * rate));
}

export function join(parts: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Softens both ends in place, so that neither clicks. */
export function fadeEnds(samples: Float32Array, rate: number): Float32Array {
  const length = Math.min(Math.round(0.005 * rate), samples.length >> 1);
  for (let index = 0; index < length; index++) {
    const gain = (1 - Math.cos((Math.PI * index) / length)) / 2;
    samples[index]! *= gain;
    samples[samples.length - 1 - index]! *= gain;
  }
  return samples;
}
