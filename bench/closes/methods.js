function atFine(convertible) {
  return { ...convertible, settings: { ...convertible.settings, accuracy: "Fine" } };
}

/** Whether any part of a valuation was solved close by close. */
function isSolvedDaily({ method }) {
  return Boolean(method?.description.startsWith("Solved day by day"));
}

module.exports = { atFine, isSolvedDaily };
