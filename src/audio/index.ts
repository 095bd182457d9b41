export { toEasAudio, type EasAudio, type EasAudioOptions } from "./activation.ts";
