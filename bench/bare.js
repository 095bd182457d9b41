// The floor of the feeds suite: a process in which `node:http` answers every request with the same bytes.
import { once } from "node:events";
import { createServer } from "node:http";

const [{ body, type }] = await once(process, "message");
const headers = { "content-type": type, "content-length": body.length };
const server = createServer((_request, response) => response.writeHead(200, headers).end(body));
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}`));
process.on("disconnect", () => process.exit());
