export { fromSameHeader, type FromHeaderOptions } from "./eas/from-header.ts";
export { receiveEas, type EasLogEntry, type EasReceiver, type EasReception } from "./eas/receive.ts";
export { toEasSpeech } from "./eas/speech.ts";
export { toCellBroadcast, type CellBroadcast, type CellBroadcastOptions } from "./wea/cell-broadcast.ts";
export { readCmac, type CmacEnvelope } from "./wea/cmac-message.ts";
export { toCmac, type Cmac, type CmacOptions } from "./wea/cmac.ts";
