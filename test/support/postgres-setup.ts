import { startPostgres } from "./postgres-server.js";

/** One server for the whole run. No test here cuts the power, so it need not sync. */
export default async function setup(project) {
  const server = await startPostgres({ fsync: "off", full_page_writes: "off", max_connections: 300 });
  project.provide("postgres", server.url);
  return server.remove;
}
