import type { Convertible } from "../../contract/terms";
import { closesSoon, type CountedWindow } from "../../contract/timeline/counted";
import { countedWindows } from "../../contract/timeline/windows";
import type { Effort } from "../../engine/solve";
import type { Timeline } from "../../engine/timeline";

/** How a price was reached. The sizes are those of the finest grid. */
export interface Method {
  readonly description: string;
  /** Conversion prices solved side by side: 1 wherever parity alone settles the value. */
  readonly layers: number;
  readonly nodes: number;
  readonly steps: number;
  /** Nodes solved for, over every stage of every step, layer and grid. */
  readonly nodeSolves: number;
  /** A sentence for each term that is not priced exactly. */
  readonly approximations: readonly string[];
}

const PROXIES = {
  First: "Reset method First prices only the next market reset.",
  Rolling: "Reset method Rolling puts each floor on the previous conversion price.",
  Blend: "Reset method Blend mixes First and Rolling by the chance that the next reset reaches its floor.",
} as const;

export function methodOf(convertible: Convertible, timeline: Timeline, effort: Effort, unsettled: number): Method {
  const { layers, nodes, steps, work } = effort;
  const approximations = approximationsOf(convertible, timeline);
  if (unsettled > 0) {
    approximations.push(
      `These terms are beyond the finest grid: the price is approximate, to about ${unsettled.toPrecision(1)} points.`,
    );
  }
  return {
    description: describe(timeline, layers),
    layers,
    nodes,
    steps,
    nodeSolves: work,
    approximations,
  };
}

function describe({ resets, notice, calls, meetings, credit }: Timeline, layers: number): string {
  let text = "Tradable scheme on one grid in parity, extrapolated from a coarser one.";
  if (layers > 1) text += " Resets are jump conditions between layers in the conversion price.";
  else if (resets.length > 0) text += " Each reset is a jump condition on that grid.";
  if (notice > 0 && calls.length > 0) text += " The notice period is a higher call boundary.";
  if (meetings.length > 0) text += " The issuer may hold the count and wait, so that value is solved beside it.";
  if (credit.cashSpread !== 0) text += " The cash part is solved beside the value (TF).";
  return text;
}

/** Years. What comes sooner than this meets a count that today's stock has a part in. */
const SOON = 0.27;
const LONGEST_MEASURED = 30;
const NEAR_PRICE = 1.051;

/** The first that applies of the weak spots that docs/daily-closes.md lists, as a further sentence. */
function weaknessOf(windows: readonly CountedWindow[], { dividends }: Timeline): string {
  const upTo = (points: number, cause: string): string =>
    ` Near the trigger it can be ${points} points off, since ${cause}.`;
  const opensSoon = windows.filter(({ window, follows }) => window.from < SOON && !follows);
  if (windows.some(({ closes }) => closes > LONGEST_MEASURED))
    return ` That was measured for a Window of up to ${LONGEST_MEASURED} closes only.`;
  if (windows.some((counted) => closesSoon(counted) && !counted.follows)) return upTo(0.8, "it is open so briefly");
  if (windows.some(({ window, sign }) => sign > 0 && window.trigger < NEAR_PRICE * window.price))
    return upTo(0.3, "the trigger is so near the call price");
  if (opensSoon.length > 0 && dividends.some(({ time }) => time < SOON)) return upTo(0.2, "a dividend comes so soon");
  return opensSoon.length > 1 ? upTo(0.1, "a second window opens so soon") : "";
}

function approximationsOf(convertible: Convertible, timeline: Timeline): string[] {
  const { settings } = convertible;
  const notes: string[] = [];
  const counted = countedWindows(convertible);
  for (const [sign, right] of [
    [1, "call"],
    [-1, "put"],
  ] as const) {
    const windows = counted.filter((window) => window.sign === sign);
    if (windows.length === 0) continue;
    notes.push(
      `Days of Window on a ${right} is approximated by a shifted trigger and a delay, as a rule to 0.05 points.${weaknessOf(windows, timeline)}`,
    );
  }
  if (timeline.resets.some(({ isCallable }) => isCallable)) {
    notes.push(
      "Average days is only roughly approximated where the issuer can call inside the period: to about 0.5 points.",
    );
  } else if (timeline.resets.some(({ averaging }) => averaging)) {
    notes.push("Average days is approximated by an earlier reset with the same moments, as a rule to 0.02 points.");
  }
  if (timeline.credit.cashSpread !== 0 && timeline.calls.length + timeline.puts.length > 0) {
    notes.push("Under TF the cash part jumps at calls and puts, so the price is approximated to 0.02 points.");
  }
  const resetMethod = settings?.resetMethod ?? "Exact";
  if (resetMethod !== "Exact" && timeline.resets.length > 0)
    notes.push(`${PROXIES[resetMethod]} That approximates the contract.`);
  return notes;
}
