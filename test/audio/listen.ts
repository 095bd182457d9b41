import { spawnSync } from "node:child_process";
import { decodeMp3 } from "../../src/audio/mp3.ts";
import { decodeWav, encodeWav } from "../../src/audio/wav.ts";
import { scratch } from "../support/programs.ts";

export function sine(hertz, seconds, rate = 22050, amplitude = 0.3) {
  return new Float32Array(seconds * rate).map(
    (_, index) => amplitude * Math.sin((2 * Math.PI * hertz * index) / rate),
  );
}

export const wavOf = (samples, rate = 22050) => encodeWav({ rate, samples });

/** The samples of a WAV file between two times; a negative time counts from the end. */
export function between(wav, from, to) {
  const { rate, samples } = decodeWav(wav, Infinity);
  return { rate, samples: samples.subarray(Math.round(from * rate), to && Math.round(to * rate)) };
}

/** The amplitude at one frequency, through a Hann window. */
export function amplitudeAt(hertz, { rate, samples }) {
  let [real, imaginary] = [0, 0];
  samples.forEach((sample, index) => {
    const windowed = sample * (1 - Math.cos((2 * Math.PI * index) / samples.length));
    real += windowed * Math.cos((2 * Math.PI * hertz * index) / rate);
    imaginary += windowed * Math.sin((2 * Math.PI * hertz * index) / rate);
  });
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

export const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** What multimon-ng, an independent decoder, hears in a WAV or MP3 file. */
export async function heardIn(file, type = "wav") {
  const wav = type === "mp3" ? encodeWav(await decodeMp3(file, Infinity)) : file;
  const raw = scratch("audio.raw");
  spawnSync("sox", [
    "-R",
    scratch("audio.wav", wav),
    ..."-t raw -r 22050 -e signed -b 16 -c 1".split(" "),
    raw,
  ]);
  const { stdout } = spawnSync("multimon-ng", ["-q", "-a", "EAS", "-t", "raw", raw], { encoding: "utf8" });
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => line.replace("EAS: ", ""));
}
