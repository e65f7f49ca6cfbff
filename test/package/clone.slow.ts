import { readdirSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describeInstallation, run } from "./installed";

// These use the last commit, and each installs and builds from nothing: `npm run test:install` runs them.
describeInstallation("a git URL", async () => [`git+${pathToFileURL(path.resolve("."))}`]);

describeInstallation("a tarball packed in a fresh clone", async (scratch) => {
  await run(".", "git", "clone", "--quiet", ".", scratch);
  await run(scratch, "npm", "pack");
  return [
    path.join(
      scratch,
      readdirSync(scratch).find((file) => file.endsWith(".tgz"))!,
    ),
  ];
});
