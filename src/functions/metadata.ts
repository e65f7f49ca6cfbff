import { FUNCTIONS, type FunctionArgument } from "../sheet/catalogue";

/** The content of functions.json, for an add-in hosted at `address` (which ends in a slash). */
export function functionsMetadata(address: string): object {
  return {
    // Without these two, one error or linked data type in a range would fail the whole formula with no message.
    allowErrorForDataTypeAny: true,
    allowCustomDataForDataTypeAny: true,
    functions: FUNCTIONS.map(({ name, help, arguments: parameters, result }) => ({
      id: name,
      name,
      description: help,
      helpUrl: `${address}help.html#${name}`,
      options: { cancelable: true },
      parameters: parameters.map(parameterMetadata),
      result: result === "matrix" ? { type: "any", dimensionality: "matrix" } : { type: "number" },
    })),
  };
}

function parameterMetadata({ name, help, optional, repeating }: FunctionArgument): object {
  return {
    name,
    description: help,
    type: "any",
    dimensionality: "matrix",
    ...(optional && { optional }),
    ...(repeating && { repeating }),
  };
}
