import { BOND_FIELDS, CALLED_FIELDS, CONVERSION_FIELDS } from "./bond";
import type { Field } from "./field";
import { DESCRIPTIVE_FIELDS, MARKET_FIELDS, SETTING_FIELDS } from "./market";
import { type Schedule, SCHEDULES } from "./tables";

const OTHER_LABELS: Readonly<Record<string, readonly string[]>> = {
  "Call from": ["Callable from", "First call date", "Next call date", "Soft call from", "Soft call start"],
  "Call to": ["Callable until", "Soft call to", "Soft call end"],
  "Call price": ["Next call price"],
  "Call trigger price": ["Soft call trigger price"],
  "Call window": ["Soft call window"],
  "Put date": ["Next put date"],
  "Put price": ["Next put price"],
};

function prefixed(prefix: string, name: string): string {
  return `${prefix} ${name.toLowerCase()}`;
}

/** The labels that give a table of one row, such as Call trigger. */
export function rowLabels({ field: table, columns, prefix }: Schedule): Field[] {
  if (prefix === undefined) return [];
  return columns.map((column) => {
    const label = prefixed(prefix, column.label);
    const synonyms = [...column.synonyms.map((name) => prefixed(prefix, name)), ...(OTHER_LABELS[label] ?? [])];
    return { ...column, label, default: "none", synonyms, cellOf: { table: table.label, column: column.label } };
  });
}

export interface FieldGroup {
  readonly title: string;
  readonly fields: readonly Field[];
}

export const FIELD_GROUPS: readonly FieldGroup[] = [
  { title: "Bond", fields: BOND_FIELDS },
  { title: "Conversion", fields: CONVERSION_FIELDS },
  { title: "Notice and make-whole", fields: CALLED_FIELDS },
  { title: "Market", fields: MARKET_FIELDS },
  { title: "Settings", fields: SETTING_FIELDS },
  { title: "Tables", fields: SCHEDULES.map((schedule) => schedule.field) },
  { title: "One-row schedules", fields: SCHEDULES.flatMap(rowLabels) },
  { title: "Descriptive", fields: DESCRIPTIVE_FIELDS },
];

/** Every label that a block, a book's header or `more` may hold. */
export const FIELDS: readonly Field[] = FIELD_GROUPS.flatMap((group) => group.fields);

export function isDescriptive(field: Field): boolean {
  return field.kind === "text" || field.label === "Historical volatility";
}

/** A recovery is often 0.4, and never a fraction of one percent. */
export function isRecovery(field: Field): boolean {
  return field.label === "Recovery" || field.label === "Stock recovery";
}
