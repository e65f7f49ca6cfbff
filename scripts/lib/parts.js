/** What webpack builds, each into dist/<part>. The slowest comes first, so that the others build beside it. */
const PARTS = ["workbench", "addin", "cli", "lib"];

module.exports = { PARTS };
