import { type Sampling, samplesFor } from "./averageSamples";
import { type Design, design, type Spread } from "./design";
import { type Frame, frameOf } from "./frame";
import { panelsOf } from "./panels";
import { type Schedule, scheduleOf } from "./schedule";
import type { Timeline } from "./timeline";

/** The choices that set the size of a solve. They serve any timeline with the same parity and the same dates. */
export interface Layout {
  readonly parity: number;
  /** How much finer than usual it is. */
  readonly refinement: number;
  readonly design: Design;
  /** The ends of the layers' panels, before the first reset and after each. */
  readonly panels: readonly (readonly number[])[];
  /** For each reset that has earlier parts: where their mean is sampled. */
  readonly samples: readonly (Sampling | undefined)[];
}

/** All that the grids of one solve have in common. */
export interface Problem {
  readonly timeline: Timeline;
  readonly schedule: Schedule;
  readonly frame: Frame;
  readonly layout: Layout;
  /** Uses layers even where one grid is exact, as an extra dimension would. */
  readonly forceLayers: boolean;
}

export interface ProblemOptions {
  /** Multiplies the nodes and the steps. */
  readonly refinement: number;
  /** Used in place of a new layout if it fits. */
  readonly layout?: Layout;
  readonly forceLayers?: boolean;
}

/** `parities` are those at which the solution will be read. */
export function poseProblem(timeline: Timeline, parities: readonly number[], options: ProblemOptions): Problem {
  const { refinement, layout: offered, forceLayers = false } = options;
  const { parity } = timeline;
  const schedule = scheduleOf(timeline);
  const frame = frameOf(timeline, schedule);
  const fits =
    offered?.parity === parity &&
    offered.design.steps.length === schedule.spans.length &&
    offered.panels.length === timeline.resets.length + 1 &&
    timeline.resets.every(({ earlier }, i) => !earlier || offered.samples[i]);
  if (fits) return { timeline, schedule, frame, layout: offered, forceLayers };

  const spread: Spread = {
    low: Math.log(Math.min(...parities) / parity),
    high: Math.log(Math.max(...parities) / parity),
  };
  const designed = design(timeline, schedule, frame, spread, refinement);
  const panels = panelsOf(timeline, spread, refinement);
  const samples = timeline.resets.map((_, i) => samplesFor(timeline, i, designed.reaches[i], panels[i], refinement));
  const layout = { parity, refinement, design: designed, panels, samples };
  return { timeline, schedule, frame, layout, forceLayers };
}
