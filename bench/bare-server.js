// The floor for feeds and the stream: `node:http` answers with the same bytes, and a post sends one event to all.
import { once } from "node:events";
import { createServer } from "node:http";

const [{ body, type, event }] = await once(process, "message");
const headers = { "content-type": type, "content-length": body.length };
const readers = [];

const server = createServer((request, response) => {
  if (request.url === "/api/v1/stream") {
    response.write(":\n\n");
    readers.push(response);
    return;
  }
  response.writeHead(200, headers).end(body);
  if (request.method === "POST") for (const reader of readers) reader.write(event);
});
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on("disconnect", () => process.exit());
