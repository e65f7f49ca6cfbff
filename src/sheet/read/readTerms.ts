import type { TermsArguments } from "../cells";
import { pairEntry, scanMore, scanSchedules, tableOf } from "./arguments";
import { assemble } from "./assemble";
import { scanBlock } from "./block";
import { ownRows } from "./byId";
import { Conventions, itemsOf } from "./conventions";
import { type Entry, MORE, OWN } from "./entry";
import { GivenTerms } from "./givenTerms";
import { gridOf } from "./grid";
import { isEmpty, type Plain, plainValue } from "./plain";
import type { Override, Reading } from "./types";
import { LABELS, unknownLabel } from "./vocabulary";

/** Reads one bond with its market. Throws a RefixError that names the cell at fault. */
export function readTerms(args: TermsArguments, overrides: readonly Override[] = []): Reading {
  const entries: Entry[] = [];
  scanBlock(gridOf(args[0], "bond"), OWN, entries);
  scanBlock(gridOf(args[1], "market"), OWN, entries);
  scanSchedules(args, entries);
  scanMore(args[7], entries);
  for (const override of overrides) entries.push(overrideEntry(override, MORE + itemsOf(args[7]).length));
  const idOf = (label: string): Plain =>
    entries.filter(({ heading, value }) => heading.field.label === label && !isEmpty(value)).pop()?.value ?? null;
  const terms = new GivenTerms(new Conventions(args));
  for (const entry of entries) {
    if (entry.heading.field.kind !== "table") terms.put(entry);
    else terms.putTable(entry, ownRows(tableOf(entry, false), idOf));
  }
  return assemble(terms);
}

function overrideEntry({ label, value }: Override, rank: number): Entry {
  const heading = LABELS.find(plainValue(label));
  if (!heading) throw unknownLabel(String(plainValue(label) ?? ""), " in axes");
  return pairEntry(heading, gridOf([[value]], "axes"), rank);
}
