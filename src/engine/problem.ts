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
    offered.panels.length === timeline.resets.length + 1;
  if (fits) return { timeline, schedule, frame, layout: offered, forceLayers };

  const spread: Spread = {
    low: Math.log(Math.min(...parities) / parity),
    high: Math.log(Math.max(...parities) / parity),
  };
  const layout = {
    parity,
    refinement,
    design: design(timeline, schedule, frame, spread, refinement),
    panels: panelsOf(timeline, spread, refinement),
  };
  return { timeline, schedule, frame, layout, forceLayers };
}
