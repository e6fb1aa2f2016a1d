import { execFile } from "node:child_process";
import { access, constants, stat } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

const name = process.platform === "win32" ? "ormls.exe" : "ormls";

const howToInstall = 'Install it with "go install ./cmd/ormls" in a clone of the ormls repository';

/** Returns the path of the ormls binary, or throws an error that tells the user what to do. */
export async function findBinary(configured: string): Promise<string> {
  if (configured !== "") {
    return checkConfigured(configured.replace(/^~(?=[/\\])/, homedir));
  }
  const found = (await firstIn(splitList(process.env.PATH))) ?? (await firstIn(await goInstallDirectories()));
  if (found === undefined) {
    throw new Error(`The ormls binary was not found. ${howToInstall}, or set ormls.path.`);
  }
  return found;
}

async function checkConfigured(file: string): Promise<string> {
  // A relative path would run a program of whichever repository is open.
  if (!path.isAbsolute(file)) {
    throw new Error(`ormls.path must be an absolute path, and "${file}" is not. Clear it to use the ormls on PATH.`);
  }
  if (!(await isExecutable(file))) {
    throw new Error(`ormls.path is "${file}", which is not an executable file. ${howToInstall}, and correct or clear the setting.`);
  }
  return file;
}

/** An editor started from the desktop often lacks these on its PATH. */
async function goInstallDirectories(): Promise<string[]> {
  const { GOBIN, GOPATH } = await promisify(execFile)("go", ["env", "-json", "GOBIN", "GOPATH"], { cwd: homedir(), timeout: 5000 })
    .then(({ stdout }) => JSON.parse(stdout) as NodeJS.ProcessEnv)
    .catch(() => process.env);
  const goPaths = splitList(GOPATH ?? path.join(homedir(), "go"));
  return [...splitList(GOBIN), ...goPaths.map((directory) => path.join(directory, "bin"))];
}

function splitList(list = ""): string[] {
  return list.split(path.delimiter).filter((directory) => path.isAbsolute(directory));
}

async function firstIn(directories: string[]): Promise<string | undefined> {
  for (const directory of directories) {
    const file = path.join(directory, name);
    if (await isExecutable(file)) {
      return file;
    }
  }
  return undefined;
}

async function isExecutable(file: string): Promise<boolean> {
  try {
    await access(file, constants.X_OK);
    return (await stat(file)).isFile();
  } catch {
    return false;
  }
}
