/** Steps the values with and without a count through one span together, since each is the other's boundary. */
import { awaitsOpening, beside } from "../cashFlows";
import { type Mesh, PINNED, type Worth } from "../mesh";
import type { Rights } from "../rights";
import type { Span } from "../schedule";
import { FIRST_STAGE } from "../scheme";
import { timeAfterStep } from "../stepper";
import type { Timeline } from "../timeline";
import { Link } from "./link";
import { continueAbove, spliceBelow } from "./splice";
import type { Trace } from "./trace";

interface Half {
  readonly mesh: Mesh;
  /** Standing at the end of the span. */
  readonly rights: Rights;
}

/** One layer of both branches. */
export interface Pair {
  readonly main: Half;
  readonly held: Half;
  readonly lostBelow: number;
  readonly level: number;
  readonly trace: Trace;
}

/** Points. A stage is solved again until the worth of a touch moves by less. */
const SETTLED = 2e-4;
const MOST_ROUNDS = 12;

const [main, held] = [new Link(), new Link()];

export function stepTogether(timeline: Timeline, span: Span, steps: number, pair: Pair): void {
  const { meeting } = span;
  const { lostBelow, level, trace } = pair;
  const canLose = pinBoth(pair, lostBelow);
  const touchAt = meeting && pinBoth(pair, meeting.trigger) ? meeting.trigger : undefined;
  const isUsable = lostBelow < Infinity;
  if (isUsable) trace.recordMesh(beside(span.to, "before"), pair.held.mesh);
  main.stepper.begin(pair.main.mesh, span, pair.main.rights);
  held.stepper.begin(pair.held.mesh, span, pair.held.rights);

  const [touch, fallen]: Worth[] = [0, 1].map(() => ({ value: NaN, cash: 0 }));
  const readHeld = (parity: number, into: Worth): void => held.read(pair.held.mesh, parity, into);
  const solveHeld = (time: number): void => {
    if (canLose) main.read(pair.main.mesh, lostBelow, fallen);
    if (canLose) held.endBelow(pair.held.mesh, lostBelow, fallen);
    held.stepper.solve(pair.held.mesh);
    if (isUsable) trace.record(beside(time, "after"), readHeld);
  };
  const stage = (isFirst: boolean, time: number): void => {
    main.stepper.load(pair.main.mesh, span, isFirst, time, pair.main.rights);
    held.stepper.load(pair.held.mesh, span, isFirst, time, pair.held.rights);
    if (!meeting || touchAt === undefined) {
      main.stepper.solve(pair.main.mesh);
      return solveHeld(time);
    }
    const findTouch = (): void => {
      if (awaitsOpening(meeting, time, "after")) readHeld(touchAt, touch);
      else trace.touch(meeting, time, level, touch);
    };
    if (!isUsable) solveHeld(time);
    findTouch();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const used = touch.value;
      main.endAbove(pair.main.mesh, touchAt, touch);
      main.stepper.solve(pair.main.mesh);
      if (!isUsable) return;
      solveHeld(time);
      findTouch();
      if (Math.abs(touch.value - used) < SETTLED) return;
    }
  };
  for (let step = 1, time = span.to; step <= steps; step++) {
    const next = timeAfterStep(span, step, steps);
    for (const { stepper } of [main, held]) stepper.weights.fit(time - next, span, timeline.credit);
    stage(true, time - FIRST_STAGE * (time - next));
    stage(false, next);
    time = next;
  }

  const endsAtTouch = touchAt !== undefined && main.stepper.givenNode >= 0;
  if (endsAtTouch) main.forgetKinksAbove(pair.main.mesh);
  main.stepper.end(pair.main.mesh, span, true);
  held.stepper.end(pair.held.mesh, span, true);
  if (endsAtTouch) continueAbove(pair.main.mesh, pair.held.mesh, touchAt);
  if (canLose) spliceBelow(pair.held.mesh, pair.main.mesh, lostBelow);
  for (const { mesh } of span.heldCoupons !== 0 ? [pair.main, pair.held] : []) mesh.pay(span.heldCoupons);
}

/** Returns whether `parity` is within the grid's reach. */
function pinBoth(pair: Pair, parity: number): boolean {
  return [pair.main.mesh, pair.held.mesh].every((mesh) => {
    const node = mesh.addKink(parity);
    if (node >= 0) mesh.flags[node] |= PINNED;
    return node >= 0;
  });
}
