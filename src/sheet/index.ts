export { FUNCTIONS, type FunctionArgument, type WorksheetFunction } from "./catalogue";
export { inlineExecutor, mapYielding } from "./inline";
export { type Executor, type Failure, type Job, type JobResult, type Outcome, runJob } from "./job";
