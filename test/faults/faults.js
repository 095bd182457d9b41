// The faults. Each must be seen to bite, and the service must then recover by itself within the time allowed.
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 90_000;
const MIB = 2 ** 20;

export async function until(what, holds, patience = PATIENCE_MS) {
  for (const deadline = Date.now() + patience; !(await holds()); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`waited ${patience / 1000} s in vain until ${what}`);
  }
}

/** Resolves in the very turn in which the last of the nodes acknowledges a new alert. */
function allAccept({ cluster, load }, nodes = cluster.nodes) {
  const waiting = new Set(nodes);
  const since = performance.now();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("a node did not take posts again")), PATIENCE_MS);
    load.on("accepted", function note({ node, startedAt }) {
      if (startedAt > since) waiting.delete(node);
      if (waiting.size > 0) return;
      clearTimeout(timer);
      load.off("accepted", note);
      resolve();
    });
  });
}

function aDelivery({ target }) {
  const { taken } = target;
  return until("the target gets another alert", () => target.taken > taken);
}

function aRefusal({ load }) {
  const { refused } = load.failures;
  return until("a post is refused", () => load.failures.refused > refused);
}

async function recover(run) {
  const start = performance.now();
  await allAccept(run);
  run.recoveries.push(performance.now() - start);
}

async function killServer(run, round, times) {
  const { cluster, random } = run;
  cluster.prepare(times - round + 2);
  // A dead node's lease holds deliveries up for some seconds, so only some kills can land among them.
  if (round % 5 === 0) await aDelivery(run);
  await sleep(random() * 500);
  // Half come at the worst moment: just as a receipt arrives.
  if (round % 2 === 0) await allAccept(run);
  await cluster.kill(cluster.nodes[0]);
  await cluster.startNode();
  await recover(run);
}

async function killOneOfThree(run, round, times) {
  const { cluster, random } = run;
  cluster.prepare(times - round);
  await sleep(random() * 500);
  await cluster.kill(cluster.nodes[Math.floor(random() * 3)]);
  await recover(run);
  await aDelivery(run);
  await cluster.startNode();
}

/** As a stalled machine: it keeps its connections, and whatever lock or lease it has. */
async function freezeOneOfThree(run) {
  const { cluster, random } = run;
  const frozen = cluster.nodes[Math.floor(random() * 3)];
  await until("a node is frozen with the writers' lock", async () => {
    frozen.child.kill("SIGCONT");
    await sleep(random() * 50);
    frozen.child.kill("SIGSTOP");
    await sleep(200);
    const stuck = await cluster.sql(`
      select from pg_locks join pg_stat_activity using (pid)
      where locktype = 'advisory' and granted and state_change < now() - interval '190 ms'`);
    return stuck.length > 0;
  });
  const start = performance.now();
  await allAccept(
    run,
    cluster.nodes.filter((node) => node !== frozen),
  );
  run.recoveries.push(performance.now() - start);
  frozen.child.kill("SIGCONT");
  await recover(run);
}

async function restartPostgres(run, round) {
  const { postgres } = run.cluster;
  const refused = aRefusal(run);
  await postgres.stop(round % 2 === 0 ? "SIGQUIT" : "SIGINT");
  await refused;
  await postgres.start();
  await recover(run);
}

/** By turns, no byte can be written, or no file can pass 1 MiB, which cuts a transaction short partway. */
async function failWrites(run, round) {
  const { cluster, load } = run;
  const bytes = round % 2 === 0 ? MIB : 0;
  await cluster.limitFiles(bytes);
  const since = performance.now();
  const note = ({ identifier, startedAt }) => {
    if (bytes === 0 && startedAt > since) run.acknowledgedUnwritable.push(identifier);
  };
  load.on("accepted", note);
  await aRefusal(run);
  await sleep(1000);
  load.off("accepted", note);

  await cluster.limitFiles("unlimited");
  // PostgreSQL ends itself when it cannot write its log. Starting it again is its supervisor's job.
  const { postgres } = cluster;
  await until("the database is up", async () => {
    if (postgres && !postgres.running()) await postgres.start();
    return cluster.sql("select 1").catch(() => false);
  });
  await recover(run);
}

const MISCHIEFS = [
  (response) => response.writeHead(500).end(),
  (response) => setTimeout(() => response.destroy(), 2000),
  (response) => response.writeHead(503).end(),
  (response) => response.destroy(),
  // No answer at all, until the hub gives up.
  () => {},
];

async function upsetTarget(run, round) {
  const { target } = run;
  target.misbehaveOnce(MISCHIEFS[round % MISCHIEFS.length]);
  await until("the target is called", () => target.behaving);
  await recover(run);
  await aDelivery(run);
}

export const FAULTS = [
  { name: "SIGKILL of the only node", inflict: killServer, nodes: 1, full: 50, short: 3 },
  { name: "SIGKILL of one node of three", inflict: killOneOfThree, nodes: 3, full: 6, short: 1 },
  { name: "target stalled or failing", inflict: upsetTarget, nodes: 3, full: 10, short: 2 },
  {
    name: "one node of three frozen",
    inflict: freezeOneOfThree,
    nodes: 3,
    full: 1,
    short: 0,
    only: "postgres",
  },
  { name: "PostgreSQL restarted", inflict: restartPostgres, nodes: 3, full: 4, short: 1, only: "postgres" },
  { name: "writes failing", inflict: failWrites, nodes: 3, full: 4, short: 2 },
];
