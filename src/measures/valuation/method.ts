import type { Convertible } from "../../contract/terms";
import type { ResolvedTimeline } from "../../contract/timeline";
import type { Effort } from "../../engine/gridSeries";
import type { Timeline } from "../../engine/timeline";
import { notesOnDailySolve, notesOnDoubt, notesOnStandIns } from "./closeNotes";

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

/** How the grid was used, beyond its size. */
interface Circumstances {
  readonly unsettled?: number;
  /** Whether an average's closes so far are taken at today's stock price. */
  readonly followsStock?: boolean;
  /** Whether it was to be solved close by close, and could not be. */
  readonly isOutOfReach?: boolean;
}

export function methodOf(
  convertible: Convertible,
  timeline: ResolvedTimeline,
  effort: Effort,
  { unsettled = 0, followsStock = false, isOutOfReach = false }: Circumstances = {},
): Method {
  const isQuick = convertible.settings?.accuracy === "Quick";
  const approximations = [
    ...notesOnStandIns(timeline),
    ...(isQuick || isOutOfReach ? notesOnDoubt(timeline, isQuick) : []),
    ...otherNotes(convertible, timeline, followsStock),
  ];
  if (unsettled > 0) {
    approximations.push(
      `These terms are beyond the finest grid: the price is approximate, to about ${unsettled.toPrecision(1)} points.`,
    );
  }
  return methodFrom(describe(timeline, effort.layers), effort, approximations);
}

export function dailyMethodOf(
  convertible: Convertible,
  timeline: ResolvedTimeline,
  effort: Effort,
  followsStock: boolean,
): Method {
  const description = "Solved day by day on a lattice in parity, with the history of the closes as a further state.";
  return methodFrom(description, effort, [
    ...notesOnDailySolve(timeline),
    ...otherNotes(convertible, timeline, followsStock),
  ]);
}

function methodFrom(description: string, { layers, nodes, steps, work }: Effort, approximations: string[]): Method {
  return { description, layers, nodes, steps, nodeSolves: work, approximations };
}

function describe({ resets, notice, calls, meetings, countedDates, credit }: Timeline, layers: number): string {
  let text = "Tradable scheme on one grid in parity, extrapolated from a coarser one.";
  if (layers > 1) text += " Resets are jump conditions between layers in the conversion price.";
  else if (resets.length > 0) text += " Each reset is a jump condition on that grid.";
  if (resets.some(({ earlier }) => earlier))
    text += " Through an averaging period, it is solved for several values of the mean so far.";
  if (notice > 0 && (calls.length > 0 || countedDates.some(({ sign }) => sign > 0)))
    text += " The notice period is a higher call boundary.";
  if (meetings.length > 0) text += " The issuer may hold the count and wait, so that value is solved beside it.";
  if (credit.cashSpread !== 0) text += " The cash part is solved beside the value (TF).";
  return text;
}

function otherNotes(convertible: Convertible, timeline: ResolvedTimeline, followsStock: boolean): string[] {
  const { settings } = convertible;
  const notes: string[] = [];
  if (followsStock)
    notes.push(
      "The closes so far are approximated by today's stock price, so gamma can be far off. Give Average so far.",
    );
  if (
    timeline.credit.cashSpread !== 0 &&
    timeline.calls.length + timeline.puts.length + timeline.countedDates.length > 0
  ) {
    notes.push("Under TF the cash part jumps at calls and puts, so the price is approximated to 0.02 points.");
  }
  const resetMethod = settings?.resetMethod ?? "Exact";
  if (resetMethod !== "Exact" && timeline.resets.length > 0)
    notes.push(`${PROXIES[resetMethod]} That approximates the contract.`);
  return notes;
}
