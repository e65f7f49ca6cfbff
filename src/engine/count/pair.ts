/** Steps the values with and without a count through one span together, since each is the other's boundary. */
import { awaitsOpening, beside } from "../cashFlows";
import { PINNED, type Worth } from "../mesh";
import type { Span } from "../schedule";
import { FIRST_STAGE } from "../scheme";
import { timeAfterStep } from "../stepper";
import type { Meeting, Timeline } from "../timeline";
import { type Half, Link } from "./link";
import { continueAbove, spliceBelow } from "./splice";
import type { Trace } from "./trace";

/** One layer of both branches. */
export interface Pair {
  readonly main: Half;
  readonly held: Half;
  readonly lostBelow: number;
  readonly level: number;
  readonly meanSoFar: number;
  readonly trace: Trace;
}

/** Points. The worth of a touch is settled when a round moves it by less. */
const SETTLED = 2e-5;
/** Of a change in the worth of a touch, the most that comes back to it through a lost count. */
const MOST_ECHO = 0.95;
/** The held mesh keeps this many nodes below the level at which the count is lost. */
const MARGIN = 3;

const [main, held] = [new Link(1), new Link(-1)];
const [touch, fallen]: Worth[] = [0, 1].map(() => ({ value: 0.5, cash: 0.5 }));

export function stepTogether(timeline: Timeline, span: Span, steps: number, pair: Pair): void {
  const { lostBelow, trace } = pair;
  const canLose = pinBoth(pair, lostBelow);
  const meeting = span.meeting && pinBoth(pair, span.meeting.trigger) ? span.meeting : undefined;
  if (canLose && pair.held.rights.movingKinks.length === 0)
    pair.held.mesh.removeBelow(pair.held.mesh.locate(lostBelow) - MARGIN);
  if (lostBelow < Infinity) trace.recordMesh(beside(span.to, "before"), pair.held.mesh);
  main.begin(pair.main, span);
  held.begin(pair.held, span);
  trace.begin(span.to);

  for (let step = 1, time = span.to; step <= steps; step++) {
    const next = timeAfterStep(span, step, steps);
    main.stepper.weights.fit(time - next, span, timeline.credit);
    held.stepper.weights = main.stepper.weights;
    for (let stage = 0; stage < 2; stage++) {
      const end = stage === 0 ? time - FIRST_STAGE * (time - next) : next;
      main.load(span, stage === 0, end);
      held.load(span, stage === 0, end);
      if (pair.held.rights.movingKinks.length > 0) trace.forgetMesh();
      if (lostBelow < Infinity) solveWhileUsable(pair, meeting, canLose, end);
      else solveBeforeOpening(pair, meeting, end);
    }
    time = next;
  }

  const endsAtTouch = meeting && main.stepper.givenNode >= 0;
  if (endsAtTouch) main.forgetKinksAbove();
  main.stepper.end(pair.main.mesh, span, true);
  held.stepper.end(pair.held.mesh, span, true);
  if (endsAtTouch)
    continueAbove(pair.main.mesh, pair.held.mesh, meeting.trigger, !awaitsOpening(meeting, span.from, "after"));
  if (canLose) spliceBelow(pair.held.mesh, pair.main.mesh, lostBelow);
  for (const { mesh } of span.heldCoupons !== 0 ? [pair.main, pair.held] : []) mesh.pay(span.heldCoupons);
}

/** The held value then depends on nothing else. */
function solveBeforeOpening({ trace, level, meanSoFar }: Pair, meeting: Meeting | undefined, time: number): void {
  held.solve();
  if (meeting) {
    // A delay that is cut short can end before the opening too.
    if (
      awaitsOpening(meeting, time, "after") ||
      trace.aim(meeting, time, level, meanSoFar).until < (meeting.earliest ?? 0)
    )
      held.read(meeting.trigger, touch);
    else trace.touch(touch);
    main.give(meeting.trigger, touch);
  }
  main.solve();
}

/** Each value is solved once, from a guess at the touch. What the guess missed is linear, and is added afterwards. */
function solveWhileUsable(pair: Pair, meeting: Meeting | undefined, canLose: boolean, time: number): void {
  const { lostBelow, trace, level, meanSoFar } = pair;
  const after = beside(time, "after");
  if (meeting) {
    trace.aim(meeting, time, level, meanSoFar).touch(touch);
    main.give(meeting.trigger, touch);
  }
  main.solve();
  if (canLose) {
    main.read(lostBelow, fallen);
    held.give(lostBelow, fallen);
  }
  held.solve();
  trace.record(after, held);
  if (!meeting) return;

  const guess = touch.value;
  trace.touch(touch);
  const { value, cash } = touch;
  if (Math.abs(value - guess) < SETTLED) return;
  amend(pair, canLose, after);
  trace.touch(touch);
  if (Math.abs(touch.value - value) < SETTLED) return;
  const echo = Math.max(0, Math.min((touch.value - value) / (value - guess), MOST_ECHO));
  touch.value = value + (touch.value - value) / (1 - echo);
  touch.cash = cash + (touch.cash - cash) / (1 - echo);
  amend(pair, canLose, after);
}

function amend({ lostBelow, trace }: Pair, canLose: boolean, time: number): void {
  main.amend(touch);
  if (!canLose) return;
  main.read(lostBelow, fallen);
  held.amend(fallen);
  trace.record(time, held);
}

/** Returns whether `parity` is within the grid's reach. */
function pinBoth(pair: Pair, parity: number): boolean {
  return [pair.main.mesh, pair.held.mesh].every((mesh) => {
    const node = mesh.addKink(parity);
    if (node >= 0) mesh.flags[node] |= PINNED;
    return node >= 0;
  });
}
