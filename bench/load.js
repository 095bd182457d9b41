// HTTP load on bare keep-alive sockets. Node's own client would take as much CPU time as the server does.
import { connect } from "node:net";

const CONNECTIONS = 64;
const PATIENCE_MS = 60_000;

export function requestBytes(url, body) {
  const { host, pathname } = new URL(url);
  if (body === undefined) return Buffer.from(`GET ${pathname} HTTP/1.1\r\nHost: ${host}\r\n\r\n`);
  const headers = `Host: ${host}\r\nContent-Type: text/xml\r\nContent-Length: ${Buffer.byteLength(body)}`;
  return Buffer.from(`POST ${pathname} HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
}

/**
 * Each connection sends what `next` gives, one request at a time, until it gives nothing. `inspect` sees every
 * answer, or as much of its start as came in one read, with the length of its body. It throws at a wrong one.
 */
export async function load(url, next, inspect, connections = CONNECTIONS) {
  const times = [];
  const start = performance.now();
  await Promise.all(Array.from({ length: connections }, () => converse(new URL(url), next, inspect, times)));
  return { rate: (times.length / (performance.now() - start)) * 1000, times };
}

/** Every socket reads into this, so an answer is gone once its callback returns. */
const SHARED = Buffer.allocUnsafe(2 ** 20);

function converse({ hostname, port }, next, inspect, times) {
  return new Promise((resolve, reject) => {
    let sentAt;
    let awaited = 0;
    const ask = () => {
      const request = next();
      sentAt = performance.now();
      if (request) socket.write(request);
      else socket.end(resolve);
    };
    const callback = (size) => {
      try {
        if (awaited === 0) awaited = lengthOf(SHARED.subarray(0, size), inspect);
        awaited -= size;
        if (awaited > 0) return;
        times.push(performance.now() - sentAt);
        ask();
      } catch (error) {
        socket.destroy(error);
      }
    };
    const socket = connect(
      { host: hostname, port, noDelay: true, onread: { buffer: SHARED, callback } },
      ask,
    );
    socket.setTimeout(PATIENCE_MS, () => socket.destroy(new Error("The server fell silent.")));
    socket.on("error", reject).on("close", () => reject(new Error("The server closed a connection.")));
  });
}

function lengthOf(answer, inspect) {
  const bodyAt = answer.indexOf("\r\n\r\n") + 4;
  const length = /^HTTP\/1.1 200 .*?content-length: (\d+)/is.exec(answer.toString("latin1", 0, bodyAt))?.[1];
  if (!length) throw new Error(`The server answered:\n${answer.toString("utf8", 0, 2000)}`);
  inspect(answer, Number(length));
  return bodyAt + Number(length);
}
