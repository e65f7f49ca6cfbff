import type { Method } from "../../measures/valuation";
import type { ResultMatrix } from "../cells";
import type { Reading } from "../read";
import { eventRows } from "./events";
import { termRows } from "./terms";

/** Three columns, under three headings: the terms, the events and the method. */
export function explain(reading: Reading, method: Method): ResultMatrix {
  return [
    ["Term", "Value", "Note"],
    ...termRows(reading),
    ["", "", ""],
    ["Event", "Date", "Detail"],
    ...eventRows(reading.convertible),
    ["", "", ""],
    ["Method", "Value", "Note"],
    ["Solver", "PDE", method.description],
    ["Layers", method.layers, "conversion prices solved side by side"],
    ["Nodes", method.nodes, "in parity"],
    ["Steps", method.steps, "in time"],
    ...method.approximations.map((sentence, index) => ["Approximation", index + 1, sentence]),
  ];
}
