// What an explanation needs besides the proposal. Each is read when an action first needs it, once
// for a whole listing, and is undefined if it cannot be read: the explanation then says less.
import type { IdlFactory } from "../../core/candid/idl.js";
import type { Dictionary } from "../../core/candid/untyped.js";
import type { CandidValue } from "../../core/candid/value.js";
import type { ReadOptions } from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import { checkEach, toOpt, toText } from "../../core/input.js";
import type { Method } from "../../core/service.js";
import { checkCallOptions } from "../../core/transport/options.js";
import { throwIfAborted } from "../../core/wait.js";
import { Messages } from "../../explain/messages.js";
import { labelsOfService } from "../../explain/names.js";
import type { OpenGovernance } from "../../governance/either.js";
import { readSnsCanisters } from "../../governance/sns/canisters.js";
import { readMetadata } from "../../ledger/metadata.js";
import type { TokenMetadata } from "../../ledger/types.js";
import { readSnsFunctions, type SnsFunction } from "../sns/functions.js";
import { fieldNames } from "./field-names.js";

/** Where to find the names of fields that this SDK does not know. */
export interface FieldNameOptions {
  /** The interface of a canister that is called or upgraded. Its names label payload and argument. */
  idl?: IdlFactory | undefined;
  /** More field names to try, such as those of a module's argument. */
  names?: readonly string[] | undefined;
}

export class Context {
  readonly options: ReadOptions;
  readonly names: string[];
  readonly dictionary: Dictionary;
  readonly #reads = new Map<string, Promise<unknown>>();
  readonly #mayRead: boolean;

  constructor(
    readonly governance: OpenGovernance,
    options: ReadOptions & FieldNameOptions & { withoutReads?: boolean },
  ) {
    this.options = checkCallOptions(options);
    this.names = [
      ...toOpt(options.idl).flatMap(labelsOfService),
      ...checkEach(options.names ?? [], "names", toText),
    ];
    this.dictionary = fieldNames(this.names);
    this.#mayRead = options.withoutReads !== true;
  }

  async tolerating<Result>(read: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return this.#mayRead ? await read() : undefined;
    } catch (error) {
      throwIfAborted(this.options.signal);
      // Whoever declined one prompt does not want the next.
      const isDeclined = (cause: unknown): boolean => isKitError(cause, "SIGNING_DECLINED");
      if (!isKitError(error) || isDeclined(error) || isDeclined(error.cause)) throw error;
      return undefined;
    }
  }

  #once<Result>(key: string, read: () => Promise<Result>): Promise<Result | undefined> {
    if (!this.#reads.has(key)) this.#reads.set(key, this.tolerating(read));
    return this.#reads.get(key) as Promise<Result | undefined>;
  }

  functions(): Promise<SnsFunction[] | undefined> {
    return this.#once(
      "functions",
      async () => (await readSnsFunctions(this.governance.connection, this.options)).functions,
    );
  }

  /** The SNS's own token. */
  token(): Promise<TokenMetadata | undefined> {
    const { connection } = this.governance;
    return this.#once("token", async () => {
      const ledgerId = (await readSnsCanisters(connection, this.options))?.ledgerId;
      return ledgerId ? readMetadata(connection.to(ledgerId), this.options) : undefined;
    });
  }

  /** A reply of governance, without a type, since a proposal can set fields that ours lack. */
  reply<Args extends unknown[]>(
    method: Method<Args, unknown>,
    args: NoInfer<Args>,
  ): Promise<CandidValue | undefined> {
    return this.#once(method.name, async () => {
      const bytes = await this.governance.connection.readBytes(method, args, this.options);
      return new Messages(this.dictionary, bytes.length).read(bytes)?.[0];
    });
  }
}
