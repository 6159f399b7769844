import { expect, it } from "vitest";
import { typeErrorsOf } from "../support/type-errors.js";

it("shows in the type whether a block was verified", () => {
  const { found, wanted } = typeErrorsOf(`
    import type { BlockLog, VerifiedBlock, VerifyLogParameters } from "../../src/icrc3/index.js";
    declare const log: BlockLog, verify: boolean, shared: VerifyLogParameters;
    declare function credit(block: VerifiedBlock | undefined): void;
    export async function run() {
      for await (const block of log.blocks()) credit(block);
      for await (const block of log.blocks({ verify: true, order: "descending" })) credit(block);
      for await (const block of log.blocks({ verify: false })) credit(block); // 2345
      for await (const block of log.blocks({ verify })) credit(block); // 2345
      for await (const block of log.blocks({ verify })) if (block.verified) credit(block);
      for await (const event of log.watch()) credit(event);
      for await (const block of log.blocks({ anchor: "nearest" })) credit(block);
      await log.verify({ onProgress: (progress) => log.verify({ progress }) });
      await log.verify({ onProgress: (checkpoint) => log.verify({ checkpoint }) }); // 2769
      await log.verify(shared);
      log.watch(shared);
      credit(await log.getBlock({ id: 1 }));
      credit(await log.getBlock({ id: 1, verify: false })); // 2345
    }
  `);
  expect(found).toEqual(wanted);
});
