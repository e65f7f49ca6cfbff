/**
 * The build puts this in place of Univer's language detector, which at every key would guess a formula's language
 * and fetch a dictionary to hyphenate it. "und" is the code for an undetermined language.
 */
export function franc(): string {
  return "und";
}
