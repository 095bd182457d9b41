import { fadeEnds, join, silence } from "./sound.ts";

/** 47 CFR 11.31(a)(1): 520.83 bits a second. A mark is four whole cycles and a space is three. */
export const BIT_SECONDS = 0.00192;
export const MARK_CYCLES = 4;
export const SPACE_CYCLES = 3;

export const PREAMBLE_BYTE = "\xab";
export const END_OF_MESSAGE = "NNNN";

const PREAMBLE = PREAMBLE_BYTE.repeat(16);

// Each amplitude here makes its signal as loud as the message, so that nothing in an activation startles.
const BURST_AMPLITUDE = 0.14;

/** The EAS's own signal (47 CFR 11.31(a)(2) and 11.32(a)(9)), and NOAA Weather Radio's. */
const ATTENTION_SIGNALS = {
  "two-tone": { hertz: [853, 960], seconds: 8, amplitude: 0.115 },
  weather: { hertz: [1050], seconds: 10, amplitude: 0.157 },
  none: { hertz: [], seconds: 0, amplitude: 0 },
};

export type Attention = keyof typeof ATTENTION_SIGNALS;
export const ATTENTIONS = Object.keys(ATTENTION_SIGNALS) as Attention[];

/** The bits of ASCII text in the order sent: least significant first, with no start, stop or parity bit. */
export function bitsOf(text: string): number[] {
  return Array.from({ length: text.length * 8 }, (_, bit) => (text.charCodeAt(bit >> 3) >> (bit & 7)) & 1);
}

/** A header or the end of message: three bursts, each followed by a second of silence. */
export function bursts(text: string, rate: number): Float32Array {
  const once = [modulate(bitsOf(PREAMBLE + text), rate), silence(1, rate)];
  return join([...once, ...once, ...once]);
}

export function attentionSignal(attention: Attention, rate: number): Float32Array {
  const { hertz, seconds, amplitude } = ATTENTION_SIGNALS[attention];
  const samples = silence(seconds, rate);
  for (const frequency of hertz) {
    const step = (2 * Math.PI * frequency) / rate;
    for (let index = 0; index < samples.length; index++) {
      samples[index]! += amplitude * Math.sin(step * index);
    }
  }
  return fadeEnds(samples, rate);
}

/** Every bit begins and ends at phase zero, and bits do not snap to samples, so the phase is continuous. */
function modulate(bits: readonly number[], rate: number): Float32Array {
  const samplesPerBit = BIT_SECONDS * rate;
  const samples = new Float32Array(Math.ceil(bits.length * samplesPerBit));
  for (let index = 0; index < samples.length; index++) {
    const position = index / samplesPerBit;
    const bit = Math.floor(position);
    const cycles = bits[bit] ? MARK_CYCLES : SPACE_CYCLES;
    samples[index] = BURST_AMPLITUDE * Math.sin(2 * Math.PI * cycles * (position - bit));
  }
  return samples;
}
