/**
 * What the build makes, each into dist/<part>, and the folders of src that cannot affect it.
 * The slowest comes first, so that the others build beside it.
 */
const UNUSED_FOLDERS = {
  workbench: ["cli"],
  addin: ["workbench", "cli"],
  cli: ["taskpane", "workbench"],
  lib: ["functions", "taskpane", "workbench", "cli"],
  types: ["functions", "taskpane", "workbench", "cli"],
};

const PARTS = Object.keys(UNUSED_FOLDERS);
const BUNDLES = PARTS.filter((part) => part !== "types");

module.exports = { BUNDLES, PARTS, UNUSED_FOLDERS };
