import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP relay on loopback to the test's own database, standing for a network that can fail. */
export async function relayTo(database) {
  const url = new URL(database);
  const port = Number(url.port);
  const sockets = new Set();
  let allowance = Infinity;
  let refusing = false;

  const server = createServer((near) => {
    if (refusing) return void near.destroy();
    const far = connect(port, "127.0.0.1");
    for (const socket of [near, far]) sockets.add(socket.setNoDelay().on("error", () => {}));
    far.pipe(near);
    near.on("close", () => allowance > 0 && far.destroy());
    near.on("data", (chunk) => {
      far.write(chunk.subarray(0, Math.min(allowance, chunk.length)));
      allowance = Math.max(0, allowance - chunk.length);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = server.address().port;

  const cut = () => {
    refusing = true;
    sockets.forEach((socket) => socket.destroy());
  };
  onTestFinished(() => void (cut(), server.close()));
  return {
    url: url.href,
    /** Closes every connection, and refuses new ones. */
    cut,
    /** Lets this many more bytes reach the database, then none, and closes nothing. */
    stallAfter: (bytes) => void (allowance = bytes),
    mend() {
      refusing = false;
      allowance = Infinity;
    },
  };
}
