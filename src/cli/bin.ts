#!/usr/bin/env node
import { setMaxListeners } from "node:events";
import { main } from "./main.js";

// A second signal kills, unless it comes so soon that it is npm passing on the terminal's own.
const ECHO_MS = 1000;

// The agent logs a failed read there, with its stack and the host's raw text, and then throws.
// eslint-disable-next-line no-console
console.warn = () => undefined;

const stop = new AbortController();
// Each read that is under way listens to the signal, and Node would take eleven for a leak.
setMaxListeners(0, stop.signal);
for (const [name, exitCode] of [
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const) {
  process.on(name, () => {
    stop.abort({ exitCode });
    setTimeout(() => process.removeAllListeners(name), ECHO_MS).unref();
  });
}

const { argv, env, stdout, stderr } = process;
process.exitCode = await main(argv.slice(2), { env, stdout, stderr, signal: stop.signal });
// All is written. An agent's retries cannot be stopped, and would hold the process for long.
setTimeout(() => process.exit(), 100).unref();
