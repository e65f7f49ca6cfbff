import { toError, toFailure } from "../../sheet/job";
import type { Result } from "./values";

/** The cell whose formula makes a call. */
export interface Caller {
  unitId: string;
  sheetId: string;
  row: number;
  column: number;
}

type Run = (signal: AbortSignal) => Promise<Result>;

interface Call {
  run: Run;
  /** Present once the call has started. */
  controller?: AbortController;
  result?: Result;
}

interface Formula {
  caller: Caller;
  /** The calls that it made in the last calculation that reached it. */
  keys: Set<string>;
  /** Those that it was given no result for. */
  awaited: Set<Call>;
  calculation: number;
  lastResults: Map<string, Result>;
}

/**
 * The calls that the sheets' formulas are making. A result is found only by its function's name and the full
 * contents of its arguments, so it cannot be stale, and it is held only while some formula still asks for it.
 */
export class Calls {
  private readonly calls = new Map<string, Call>();
  private readonly formulas = new Map<string, Formula>();
  private calculation = 0;

  constructor(private readonly onResult: () => void) {}

  /** The result, or undefined until it has arrived. */
  request(caller: Caller, name: string, args: unknown, run: Run): Result | undefined {
    const formula = this.formulaAt(caller);
    const key = name + JSON.stringify(args);
    formula.keys.add(key);
    const call = this.calls.get(key) ?? { run };
    this.calls.set(key, call);
    if (call.result === undefined) formula.awaited.add(call);
    else formula.lastResults.set(name, call.result);
    return call.result;
  }

  lastResult(caller: Caller, name: string): Result | undefined {
    return this.formulaAt(caller).lastResults.get(name);
  }

  get waiting(): boolean {
    return [...this.formulas.values()].some(({ awaited }) => awaited.size > 0);
  }

  /** The formulas to calculate again because results have arrived, with those results. Each is given once. */
  takeArrivals(): { caller: Caller; result: Result }[] {
    const arrivals = [];
    for (const { caller, awaited } of this.formulas.values()) {
      for (const call of awaited) {
        if (call.result === undefined) continue;
        arrivals.push({ caller, result: call.result });
        awaited.delete(call);
      }
    }
    return arrivals;
  }

  /** After a calculation: cancels the calls that no formula makes any more, and starts the new ones together. */
  endCalculation(stillCalls: (caller: Caller) => boolean): void {
    this.calculation++;
    const wanted = new Set<string>();
    for (const [address, formula] of this.formulas) {
      if (stillCalls(formula.caller)) formula.keys.forEach((key) => wanted.add(key));
      else this.formulas.delete(address);
    }
    for (const [key, call] of this.calls) {
      if (!wanted.has(key)) {
        call.controller?.abort();
        this.calls.delete(key);
      } else if (!call.controller) void this.start(call);
    }
  }

  /** For when cells have moved. Results stay until the next calculation ends, for the formulas to find again. */
  forgetCallers(): void {
    this.formulas.clear();
  }

  private async start(call: Call): Promise<void> {
    call.controller = new AbortController();
    try {
      call.result = await call.run(call.controller.signal);
    } catch (error) {
      call.result = toError(toFailure(error));
    }
    if (!call.controller.signal.aborted) this.onResult();
  }

  private formulaAt(caller: Caller): Formula {
    const address = JSON.stringify(caller);
    const known = this.formulas.get(address);
    if (known?.calculation === this.calculation) return known;
    const formula: Formula = {
      caller,
      keys: new Set(),
      awaited: new Set(),
      calculation: this.calculation,
      lastResults: known?.lastResults ?? new Map(),
    };
    this.formulas.set(address, formula);
    return formula;
  }
}
