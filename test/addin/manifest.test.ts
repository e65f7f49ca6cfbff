import { readFileSync } from "node:fs";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { hostingAddress, LOCAL_ADDRESS, manifestFor } from "../../webpack/manifest";
import { readBuilt } from "./host";

// The rules are those of Microsoft's reference for the add-in only manifest and its guide to the shared runtime.
const text = readFileSync("manifest.xml", "utf8");
const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true });
const app = parser.parse(text).OfficeApp;
const host = app.VersionOverrides.Hosts.Host;
const resources = app.VersionOverrides.Resources;
const functions = host.AllFormFactors.ExtensionPoint;
const group = host.DesktopFormFactor.ExtensionPoint.OfficeTab.Group;

type Resource = { id: string; DefaultValue: string };
const allResources: Resource[] = [
  ...resources.Images.Image,
  ...resources.Urls.Url,
  ...resources.ShortStrings.String,
  ...resources.LongStrings.String,
];
const resolve = ({ resid }: { resid: string }) => allResources.find(({ id }) => id === resid)!.DefaultValue;
const children = (element: object) => Object.keys(element).filter((name) => /^[A-Z]/.test(name));
const addresses = (manifest: string) => [...manifest.matchAll(/DefaultValue="(\w+:[^"]*)"/g)].map((match) => match[1]);
const builtFile = (url: string) => readFileSync(`dist/addin/${url.slice(LOCAL_ADDRESS.length)}`);
const pngSize = (url: string) => [builtFile(url).readUInt32BE(16), builtFile(url).readUInt32BE(20)];

test("is well formed, with its elements in the schema's order", () => {
  expect(XMLValidator.validate(text)).toBe(true);
  expect(children(app).join(" ")).toBe(
    "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl " +
      "Hosts Requirements DefaultSettings Permissions VersionOverrides",
  );
  expect(children(host)).toEqual(["Runtimes", "AllFormFactors", "DesktopFormFactor"]);
  expect(children(functions)).toEqual(["Script", "Page", "Metadata", "Namespace"]);
  expect(children(host.DesktopFormFactor)).toEqual(["GetStarted", "FunctionFile", "ExtensionPoint"]);
  expect(children(group.Control)).toEqual(["Label", "Supertip", "Icon", "Action"]);
});

test("has an identity that Office accepts, and may write to a workbook", () => {
  expect(app.Id).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  expect(app.Version).toMatch(/^[1-9]\d{0,4}(\.\d{1,5}){3}$/);
  expect(app.Description.DefaultValue.length).toBeLessThanOrEqual(250);
  expect([app.Hosts.Host.Name, host.type, app.Permissions]).toEqual(["Workbook", "Workbook", "ReadWriteDocument"]);
});

test("one long-lived page serves the functions, the ribbon and the pane", () => {
  expect(app.Requirements.Sets.Set).toEqual([
    { Name: "SharedRuntime", MinVersion: "1.1" },
    { Name: "CustomFunctionsRuntime", MinVersion: "1.3" },
  ]);
  const { resid, lifetime } = host.Runtimes.Runtime;
  const users = [
    functions.Page.SourceLocation,
    host.DesktopFormFactor.FunctionFile,
    group.Control.Action.SourceLocation,
  ];
  expect(lifetime).toBe("long");
  expect(users.map((user) => user.resid)).toEqual([resid, resid, resid]);
  expect(app.DefaultSettings.SourceLocation.DefaultValue).toBe(resolve({ resid }));
  expect(group.Control.Action.type).toBe("ShowTaskpane");
  expect(text).not.toMatch(/TaskpaneId/i);
});

test("names the namespace, and the script that the page loads", () => {
  expect(resolve(functions.Namespace)).toBe("CB");
  expect(resolve(functions.Metadata.SourceLocation)).toBe(`${LOCAL_ADDRESS}functions.json`);
  const script = resolve(functions.Script.SourceLocation).slice(LOCAL_ADDRESS.length);
  expect(builtFile(resolve(functions.Page.SourceLocation)).toString()).toContain(`<script src="${script}?`);
});

test("every resource is defined once, used, and within its length", () => {
  const used = new Set([...text.matchAll(/resid="([^"]*)"/g)].map((match) => match[1]));
  expect(allResources.map(({ id }) => id).sort()).toEqual([...used].sort());
  const longest = (items: Resource[], key: keyof Resource) => Math.max(...items.map((item) => item[key].length));
  expect(longest(allResources, "id")).toBeLessThanOrEqual(32);
  expect(longest(resources.ShortStrings.String, "DefaultValue")).toBeLessThanOrEqual(125);
  expect(longest(resources.LongStrings.String, "DefaultValue")).toBeLessThanOrEqual(250);
});

test("every address is a built file", () => {
  expect(readBuilt("manifest.xml")).toBe(text);
  for (const url of addresses(text)) {
    expect(url.startsWith(LOCAL_ADDRESS)).toBe(true);
    expect(builtFile(url).length).toBeGreaterThan(0);
  }
});

test("icons come in the required sizes, and are the size that they claim", () => {
  expect(pngSize(app.IconUrl.DefaultValue)).toEqual([32, 32]);
  expect(pngSize(app.HighResolutionIconUrl.DefaultValue)).toEqual([64, 64]);
  for (const images of [group.Icon.Image, group.Control.Icon.Image]) {
    expect(images.map(({ size }: { size: string }) => size)).toEqual(expect.arrayContaining(["16", "32", "80"]));
    for (const image of images) expect(pngSize(resolve(image))).toEqual([Number(image.size), Number(image.size)]);
  }
});

describe("for another address", () => {
  test.each([
    ["https://addins.example.com", "https://addins.example.com/"],
    ["https://Addins.Example.com:8443/refix//", "https://addins.example.com:8443/refix/"],
    ['https://example.com/R&D $&/"<a>"', "https://example.com/R&amp;D%20$&amp;/%22%3Ca%3E%22/"],
  ])("%s replaces every address", (address, written) => {
    const manifest = manifestFor(text, address);
    expect(XMLValidator.validate(manifest)).toBe(true);
    expect(addresses(manifest)).toEqual(addresses(text).map((url) => written + url.slice(LOCAL_ADDRESS.length)));
  });

  test.each([
    ["http://example.com", "HTTPS"],
    ["example.com/refix", "HTTPS"],
    ["", "HTTPS"],
    ["https://example.com/?a=1", "folder"],
    ["https://example.com/manifest.xml", "folder"],
    ["https://me:secret@example.com", "folder"],
  ])("%j is refused", (address, cause) => {
    expect(() => hostingAddress(address)).toThrow(cause);
  });
});
