export type { Field } from "./catalogue/field";
export { FIELD_GROUPS, FIELDS } from "./catalogue/index";
export { type Schedule, SCHEDULES } from "./catalogue/tables";
export type * from "./types";
