// Whether painted cells meet an exercise's goal. scenario/checks/judge.py judges in the same way.

import { fromHex, shortCount } from "./names.js";

/** `step` is where the verdict can be seen.
 * @typedef {{met: boolean, step: bigint, words: string}} Verdict */

const MOST_STEPS_JUDGED = 100_000n;
const LONGEST_JUDGING = 1500; // milliseconds
const WAIT_SHOWN = 100n; // steps of waiting in vain that are worth watching

/** Run some cells until their probes have been passed in the order wanted, or are not.
 * @param {import("./world.js").World} world at step 0; it is stepped
 * @param {Data.Probe[]} probes @param {string[]} passes
 * @returns {Verdict} */
export function judged(world, probes, passes) {
  const deadline = performance.now() + LONGEST_JUDGING;
  let done = 0;
  let lastPass = 0n;
  const who = probes.some(([, , awaited]) => awaited !== null) ? "a locomotive" : "something";
  /** @param {string} happened @param {bigint} step */
  const notYet = (happened, step) => {
    const when = done ? `After “${passes[done - 1]}”,` : "First";
    const again = passes[done] === passes[done - 1] ? " again" : "";
    const words = `${when} ${who} should reach “${passes[done]}”${again}, but ${happened}.`;
    return { met: false, step, words: `Not yet. ${words}` };
  };

  while (world.step < MOST_STEPS_JUDGED && performance.now() < deadline) {
    const step = world.step + 1n;
    let passed;
    try {
      passed = probesPassedInStep(world, probes);
    } catch (error) {
      if (error instanceof RangeError) break; // the cells have outgrown the page
      throw error;
    }
    // Passes at one step may be listed in any order.
    while (passed.size && done < passes.length) {
      if (!passed.delete(passes[done])) {
        const [other] = [...passed].sort();
        return notYet(`“${other}” is reached instead, at step ${shortCount(step)}`, step);
      }
      done++;
      lastPass = step;
    }
    const forbidden = [...passed].sort().find((name) => !passes.includes(name));
    if (forbidden) {
      const words = `Nothing should reach “${forbidden}”, but it is reached at step`;
      return { met: false, step, words: `Not yet. ${words} ${shortCount(step)}.` };
    }
    if (done === passes.length) {
      const words = `The probes are reached in the order wanted, by step ${shortCount(step)}.`;
      return { met: true, step, words: `Solved. ${words}` };
    }
    if (world.atRest) {
      return notYet(`nothing moves after step ${shortCount(step - 1n)}`, step - 1n);
    }
  }
  return notYet(`it is not reached by step ${shortCount(world.step)}`, lastPass + WAIT_SHOWN);
}

/** Take one step, and name the probes whose cells come into the state that they wait for.
 * @param {import("./world.js").World} world @param {Data.Probe[]} probes */
function probesPassedInStep(world, probes) {
  /** @param {Data.Probe} probe */
  const isOn = ([, hex, awaited]) => {
    const state = world.state(fromHex(hex));
    return awaited === null ? state !== 0 : state === awaited;
  };
  const off = probes.filter((probe) => !isOn(probe));
  world.seek(world.step + 1n, Infinity);
  return new Set(off.filter(isOn).map(([name]) => name));
}
