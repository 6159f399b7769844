import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, expect, test, vi } from "vitest";
import { resolveNetwork } from "../../src/networks/index.js";
import { readDfxProject } from "../../src/node/index.js";
import { dotEnvFor, id } from "../networks/support.js";
import { encodings, folderWith } from "./support.js";

const json = (value) => JSON.stringify(value, undefined, 2);
const project = {
  "dfx.json": json({
    canisters: { ledger: { remote: { id: { staging: id(1) } } } },
    networks: { staging: { providers: ["https://icp0.io"], type: "persistent" } },
  }),
  "canister_ids.json": json({ board: { staging: id(2) } }),
  ".dfx/staging/canister_ids.json": json({ log: { staging: id(3) } }),
  ".dfx/playground/canister_timestamps.json": json({}),
  ".env": dotEnvFor("staging", id(4)).trimStart(),
};

afterEach(() => vi.restoreAllMocks());

test.each(encodings)("a project saved as %s resolves", async (_, encode) => {
  const saved = Object.entries(project).map(([path, text]) => [path, encode(text)]);
  const files = await readDfxProject({ directory: folderWith(Object.fromEntries(saved)) });
  expect(resolveNetwork({ files, canisters: ["ledger", "board", "log", "my-veto"] })).toMatchObject(
    {
      name: "staging",
      host: "https://icp0.io",
      canisterIds: { ledger: id(1), board: id(2), log: id(3), "my-veto": id(4) },
    },
  );
});

test("a comment in a legacy code page does no harm", async () => {
  const directory = folderWith({ ".env": Buffer.from("# réseau\nDFX_NETWORK=ic", "latin1") });
  expect(resolveNetwork({ files: await readDfxProject({ directory }) }).name).toBe("ic");
});

test("finds the project above the working directory, but not above a given one", async () => {
  const inner = join(folderWith({ ...project, "bots/veto/main.ts": "" }), "bots", "veto");
  vi.spyOn(process, "cwd").mockReturnValue(inner);
  expect(await readDfxProject()).toEqual(project);
  expect(await readDfxProject({ directory: pathToFileURL(inner) })).toEqual({});
});

test("follows output_env_file, and passes over what is not a project's file", async () => {
  const dfx = json({ output_env_file: "web/.env.local" });
  const directory = folderWith({ "dfx.json": dfx, "web/.env.local": "A=1", ".dfx/pid": "1" });
  expect(await readDfxProject({ directory })).toEqual({ "dfx.json": dfx, ".env": "A=1" });
  expect(await readDfxProject({ directory: folderWith({ ".env/bin/python": "" }) })).toEqual({});
});

test("a missing folder and a broken dfx.json are errors", async () => {
  const directory = folderWith({ "dfx.json": "{" });
  await expect(readDfxProject({ directory })).rejects.toMatchObject({ code: "CONFIG_INVALID" });
  await expect(readDfxProject({ directory: join(directory, "typo") })).rejects.toMatchObject({
    code: "FILE_ACCESS_FAILED",
    details: { systemCode: "ENOENT" },
  });
});
