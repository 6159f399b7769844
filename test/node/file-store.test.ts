import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import * as fs from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { createFileStore } from "../../src/node/index.js";
import { encodings, folderWith } from "./support.js";

vi.mock("node:fs/promises", { spy: true });

test("loads undefined at first, then what another store saved", async () => {
  const path = join(folderWith(), "state", "deep", "cursor.json");
  const value = { next: 2n ** 64n, hash: Uint8Array.of(1, 2) };
  expect(await createFileStore({ path }).load()).toBeUndefined();
  await createFileStore({ path }).save(value);
  expect(await createFileStore({ path: pathToFileURL(path) }).load()).toStrictEqual(value);
});

test("saves that are not awaited land in order, each with the value at its call", async () => {
  const folder = folderWith();
  const store = createFileStore({ path: join(folder, "c.json") });
  const value = { n: 0 };
  const loads = [];
  for (; value.n < 10; value.n++) {
    void store.save(value);
    loads.push(store.load());
  }
  expect((await Promise.all(loads)).map(({ n }) => n)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(readdirSync(folder)).toEqual(["c.json"]);
});

test("a reader never sees a part of a save", async () => {
  const path = join(folderWith({ "c.json": '"a"' }), "c.json");
  const long = "b".repeat(3_000_000);
  let isDone = false;
  const saving = createFileStore({ path })
    .save(long)
    .finally(() => (isDone = true));
  const lengths = new Set();
  while (!isDone) {
    lengths.add(readFileSync(path).length);
    await new Promise(setImmediate);
  }
  await saving;
  lengths.add(readFileSync(path).length);
  expect([...lengths]).toEqual([3, long.length + 3]);
});

test("a failed save keeps the old value, leaves no file behind and does not block the next", async () => {
  const folder = folderWith({ "c.json": "1" });
  const store = createFileStore({ path: join(folder, "c.json") });
  vi.mocked(fs.rename).mockRejectedValueOnce(Object.assign(new Error("full"), { code: "ENOSPC" }));
  await expect(store.save(2)).rejects.toMatchObject({
    code: "FILE_ACCESS_FAILED",
    details: { systemCode: "ENOSPC" },
  });
  await expect(store.save(new Map())).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  expect(readdirSync(folder)).toEqual(["c.json"]);
  expect(await store.load()).toBe(1);
  await store.save(3);
  expect(await store.load()).toBe(3);
});

test.skipIf(process.platform === "win32")("keeps a symbolic link and a file's mode", async () => {
  const folder = folderWith({ "real.json": "1" });
  chmodSync(join(folder, "real.json"), 0o640);
  symlinkSync("real.json", join(folder, "link.json"));
  await createFileStore({ path: join(folder, "link.json") }).save(2);
  await createFileStore({ path: join(folder, "new.json") }).save(2);
  expect(readFileSync(join(folder, "real.json"), "utf8")).toBe("2\n");
  expect(statSync(join(folder, "real.json")).mode & 0o777).toBe(0o640);
  expect(statSync(join(folder, "new.json")).mode & 0o777).toBe(0o600);
});

test.each(encodings)("loads a file that was saved again as %s", async (_, encode) => {
  const path = join(folderWith({ "c.json": encode('{\n"é": {"$bigint": "5"}\n}\n') }), "c.json");
  expect(await createFileStore({ path }).load()).toEqual({ é: 5n });
});

test.each([
  ["", "it is empty"],
  ['{"next": 1', "in JSON at position 10"],
  [Buffer.from('"\xe9"', "latin1"), "not valid for encoding utf-8"],
])("a damaged file is an error, never a fresh start: %j", async (content, problem) => {
  const path = join(folderWith({ "c.json": content }), "c.json");
  await expect(createFileStore({ path }).load()).rejects.toMatchObject({
    code: "STORE_CORRUPT",
    message: expect.stringContaining(problem),
    details: { path },
  });
});

test("a path that cannot be a file is refused", async () => {
  const store = createFileStore({ path: folderWith() });
  await expect(store.load()).rejects.toMatchObject({ code: "FILE_ACCESS_FAILED" });
  await expect(store.save(1)).rejects.toThrow("not a regular file");
  for (const path of ["", undefined, 5, new URL("http://localhost/")]) {
    expect(() => createFileStore({ path })).toThrow("`path` must be a path or file URL");
  }
});
