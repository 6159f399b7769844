import { IDL } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import { readdirSync, readFileSync } from "node:fs";

const recordings = new URL("../../recordings/", import.meta.url);

/** Every distinct argument and reply of each recording. */
export function recordedMessages() {
  return readdirSync(recordings)
    .filter((name) => name.endsWith(".json"))
    .map((name) => {
      const found = readFileSync(new URL(name, recordings), "utf8").match(/(?<=")4449444c\w+/g);
      return { name, messages: [...new Set(found)].map((hex) => hexToBytes(hex)) };
    });
}

/** The types that a message declares, as the library reads them. */
export function typesOnTheWire(bytes, idl = IDL) {
  const types = [];
  const spy = {
    decodeValue(pipe, type) {
      types.push(type);
      return type.decodeValue(pipe, type);
    },
  };
  // The library gives no count of a message's values, but refuses to read more than there are.
  for (let count = 8; ; count--) {
    try {
      idl.decode(Array(count).fill(spy), bytes);
      return types;
    } catch (error) {
      if (!/Wrong number of return values/.test(error.message)) throw error;
    }
  }
}

/** What a function throws, or undefined. */
export function thrownBy(run) {
  try {
    run();
    return undefined;
  } catch (error) {
    return error;
  }
}
