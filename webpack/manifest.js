/** Where `npm start` and `refix serve` host the add-in. Every address in manifest.xml starts with it. */
const LOCAL_ADDRESS = "https://localhost:3000/addin/";

/** The address of the add-in's folder, ending in a slash. Throws if Excel could not load an add-in from there. */
function hostingAddress(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:") {
    throw new Error(`"${text}" is not an HTTPS address. Excel needs one such as https://addins.example.com/refix.`);
  }
  if (url.search || url.hash || url.username || url.password || /\.(html?|xml)$/i.test(url.pathname)) {
    throw new Error("The address must name a folder, without a file name, a query or a password.");
  }
  return `${url.origin}${url.pathname.replace(/\/*$/, "/")}`;
}

function manifestFor(manifest, address) {
  const escaped = hostingAddress(address).replaceAll("&", "&amp;");
  return manifest.replaceAll(LOCAL_ADDRESS, () => escaped);
}

module.exports = { LOCAL_ADDRESS, hostingAddress, manifestFor };
