const { BUNDLES } = require("./scripts/lib/parts");

/** Builds every part, or the one named by `--env part=lib`. Each is described in webpack/<part>.js. */
module.exports = (env = {}) => (env.part ? [env.part] : BUNDLES).map((part) => require(`./webpack/${part}`)(env));
