const { browserBundle } = require("./shared");

module.exports = () => ({ ...browserBundle("addin"), entry: { functions: "./src/taskpane/office/load.ts" } });
