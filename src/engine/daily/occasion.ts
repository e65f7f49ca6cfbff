/** The rights of one instant, which depend on the counts that are held. */
import type { Side } from "../cashFlows";
import type { OpenRights, Rights } from "../rights";
import { type Extent, Limits } from "./limits";
import type { Sheet } from "./sheet";
import type { Counter, DailyWindow } from "./timeline";

/** The rights that are open with the counts that `held` has a bit for. */
export function openWith(open: OpenRights, counters: readonly Counter[], held: number): OpenRights {
  const isOpen = ({ counter }: DailyWindow): boolean => !counter || (held & (1 << counters.indexOf(counter))) !== 0;
  return { conversion: open.conversion, calls: open.calls.filter(isOpen), puts: open.puts.filter(isOpen) };
}

/** Rights at one instant and one conversion price. */
export interface Occasion {
  readonly open: OpenRights;
  readonly counters: readonly Counter[];
  readonly time: number;
  readonly side: Side;
  readonly level: number;
  /** Whether conversion alone can be worth using. */
  readonly mayConvert: boolean;
}

/** Finds an occasion's limits for each set of held counts when they are first asked for. */
export class LimitsOn {
  private readonly known: (Limits | null | undefined)[] = [];
  private readonly spare: Limits[] = [];
  private occasion!: Occasion;
  private extent!: Extent;

  constructor(
    private readonly rights: Rights,
    private readonly size: number,
  ) {}

  moveTo(occasion: Occasion, extent: Extent): this {
    this.occasion = occasion;
    this.extent = extent;
    this.known.length = 0;
    return this;
  }

  /** Null where no right can bind. */
  of(held: number): Limits | null {
    const known = this.known[held];
    if (known !== undefined) return known;
    const { counters, time, side, level, mayConvert } = this.occasion;
    const open = openWith(this.occasion.open, counters, held);
    if (open.calls.length + open.puts.length === 0 && !(open.conversion && mayConvert))
      return (this.known[held] = null);
    const limits = (this.spare[held] ??= new Limits(this.size));
    limits.fill(this.rights.select(open, level, time, side), open, this.extent);
    return (this.known[held] = limits);
  }

  /** `held` has the counts that each history holds. */
  applyTo({ bands, parts }: Sheet, held: readonly number[]): void {
    const { first, last, offset, count } = bands;
    for (let history = 0; history < count; history++) {
      if (last[history] >= first[history])
        this.of(held[history])?.apply(parts, offset[history], first[history], last[history]);
    }
  }
}
