// The soak's other thread, which signs the next posts while the last are being sent.
import { parentPort, workerData } from "node:worker_threads";
import { postMaker } from "./posting.js";

const make = await postMaker(workerData.alerts, workerData);
parentPort.on("message", (count) => parentPort.postMessage(make(count)));
