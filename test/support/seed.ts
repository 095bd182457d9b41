import fc from "fast-check";

// Seeded, so that a failure repeats. SEED=n explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20110408) });
