// Builds dist/, which is all that the .vsix needs at run time.
import { copyFile, readFile, readdir, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const copies = {
  "../../LICENSE": "LICENSE",
  "../../docs/ormls.schema.json": "dist/ormls.schema.json",
};

await rm("dist", { recursive: true, force: true });
const common = { bundle: true, minify: true, target: "es2022", outdir: "dist", metafile: true };
const results = await Promise.all([
  build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] }),
  build({ ...common, entryPoints: ["webview/diagram.ts", "webview/diagram.css"] }),
]);
await Promise.all(Object.entries(copies).map(([from, to]) => copyFile(from, to)));

const bundled = results
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
// dagre comes with its graph library built in.
bundled.push("node_modules/@dagrejs/graphlib");
const licences = await Promise.all([...new Set(bundled)].sort().map(licenceOf));
await writeFile("dist/THIRD_PARTY_LICENSES.txt", licences.join("\n\n"));

async function licenceOf(directory) {
  const file = (await readdir(directory)).find((name) => /^licen[cs]e/i.test(name));
  if (!file) {
    throw new Error(`${directory} is bundled but has no licence file`);
  }
  return `== ${directory.split("node_modules/").at(-1)} ==\n\n${await readFile(`${directory}/${file}`, "utf8")}`;
}
