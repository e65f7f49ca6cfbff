/** Long enough to let a burst of events or keys pass. */
const PAUSE_MILLISECONDS = 80;

/**
 * Runs a task soon after it is requested, one run at a time. A request never puts off a run, so a sheet whose
 * market data ticks without end is still served.
 */
export class Repeater {
  private timer?: ReturnType<typeof setTimeout>;
  private state: "idle" | "due" | "running" | "stopped" = "idle";
  /** The pause before the run that was requested during this one. */
  private nextPause?: number;

  constructor(
    private readonly task: () => Promise<void>,
    private readonly pause = PAUSE_MILLISECONDS,
  ) {}

  request(pause = this.pause): void {
    if (this.state === "running") this.nextPause = Math.min(pause, this.nextPause ?? Infinity);
    if (this.state !== "idle") return;
    this.state = "due";
    this.timer = setTimeout(() => void this.run(), pause);
  }

  stop(): void {
    this.state = "stopped";
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    this.state = "running";
    this.nextPause = undefined;
    try {
      await this.task();
    } finally {
      if (this.state === "running") this.state = "idle";
      if (this.nextPause !== undefined) this.request(this.nextPause);
    }
  }
}
