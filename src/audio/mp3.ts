import { join, type Sound } from "./sound.ts";
import { badAudio } from "./wav.ts";

const DECODE_BYTES = 16 * 1024;
const ENCODE_SAMPLES = 64 * 1024;

/** Mono at a constant bit rate: the element guidance's 64 kbit/s at 22.05 kHz, and 96 kbit/s above. */
export async function encodeMp3({ rate, samples }: Sound): Promise<Uint8Array> {
  const { createMp3Encoder } = await import("wasm-media-encoders");
  const encoder = await createMp3Encoder();
  encoder.configure({
    channels: 1,
    sampleRate: rate,
    outputSampleRate: rate as 22050 | 44100 | 48000,
    bitrate: rate > 22050 ? 96 : 64,
  });
  // The encoder reuses its buffer, so each piece is copied.
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < samples.length; at += ENCODE_SAMPLES) {
    pieces.push(encoder.encode([samples.subarray(at, at + ENCODE_SAMPLES)]).slice());
  }
  pieces.push(encoder.finalize().slice());
  return Buffer.concat(pieces);
}

/** Whether the bytes open with an ID3 tag or an MPEG audio frame. */
export function isMp3(bytes: Uint8Array): boolean {
  const [first = 0, second = 0, third = 0] = bytes;
  return String.fromCharCode(first, second, third) === "ID3" || (first === 0xff && second >= 0xe0);
}

/** Mixes down to one channel. It stops soon after `seconds`, because a small file can hold hours. */
export async function decodeMp3(bytes: Uint8Array, seconds: number): Promise<Sound> {
  const { MPEGDecoder } = await import("mpg123-decoder");
  const decoder = new MPEGDecoder();
  await decoder.ready;
  const pieces: Float32Array[] = [];
  let rate = 0;
  let length = 0;
  try {
    for (let at = 0; at < bytes.length && (length === 0 || length <= seconds * rate); at += DECODE_BYTES) {
      const { channelData, samplesDecoded, sampleRate, errors } = decoder.decode(
        bytes.subarray(at, at + DECODE_BYTES),
      );
      if (errors.length > 0) throw badAudio("it is a damaged MP3 file");
      const [left, right = left] = channelData;
      if (samplesDecoded === 0 || !left || !right) continue;
      if (rate !== 0 && rate !== sampleRate) throw badAudio("it is an MP3 file that changes its rate");
      pieces.push(left.map((sample, index) => (sample + right[index]!) / 2));
      rate = sampleRate;
      length += samplesDecoded;
    }
  } finally {
    decoder.free();
  }
  if (length === 0) throw badAudio("it is an MP3 file with no sound");
  return { rate, samples: join(pieces) };
}
