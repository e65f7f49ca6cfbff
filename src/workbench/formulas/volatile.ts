import { type BaseFunction, IFunctionService } from "@univerjs/preset-sheets-core";
import type { Grid } from "../grid/create";
import { toMatrix } from "./values";

const VOLATILE = ["NOW", "RAND", "RANDARRAY", "RANDBETWEEN"];

/**
 * Holds volatile functions still from one edit to the next. Otherwise the calculation that collects a price over
 * NOW() would change that price's arguments, and it would never arrive.
 */
export class VolatileValues {
  private readonly held = new Map<string, ReturnType<BaseFunction["calculate"]>>();
  private readonly uses = new Map<string, number>();

  constructor({ services, rendered }: Grid) {
    void rendered.then(() => {
      for (const name of VOLATILE) this.hold(services.get(IFunctionService).getExecutor(name) as BaseFunction);
    });
  }

  startPass(): void {
    this.uses.clear();
  }

  release(): void {
    this.held.clear();
  }

  private hold(executor: BaseFunction): void {
    const calculate = executor.calculate.bind(executor);
    executor.calculate = (...args) => {
      const { name, unitId, subUnitId, row, column } = executor;
      const place = [name, unitId, subUnitId, row, column].join();
      const use = (this.uses.get(place) ?? 0) + 1;
      this.uses.set(place, use);
      const key = JSON.stringify([place, use, args.map(toMatrix)]);
      const value = this.held.get(key) ?? calculate(...args);
      this.held.set(key, value);
      return value;
    };
  }
}
