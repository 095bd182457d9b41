const ROUNDS = 25;
const ROUND_MS = 100;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function percentile99(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.99)];
}

/** Calls a second, for each named function over the inputs. Rounds are short and interleave, so that noise hits all alike. */
export function rates(contenders, inputs) {
  const seen = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      const start = performance.now();
      let calls = 0;
      // Whole passes, so that a slow contender meets the same inputs as a quick one.
      for (; performance.now() - start < ROUND_MS; calls += inputs.length) {
        for (const input of inputs) work(input);
      }
      // Round 0 warms the compiler.
      if (round > 0) seen[name].push((calls / (performance.now() - start)) * 1000);
    }
  }
  return Object.fromEntries(Object.entries(seen).map(([name, values]) => [name, median(values)]));
}

/** Prints our figure beside its peer's or floor's, with their ratio and the goal for that ratio. */
export function report(work, ours, peerName, peer, { unit = "/s", goal }) {
  const figure = (value) => `${value.toLocaleString("en-US", { maximumSignificantDigits: 3 })}${unit}`;
  const ratio = (ours / peer).toFixed(2);
  console.log(`${work}: ${figure(ours)}; ${peerName}: ${figure(peer)}; ratio ${ratio} (goal: ${goal})`);
}
