import { salvaging } from "../core/candid/salvage.js";
import type { ReadOptions } from "../core/connection.js";
import { isTooLarge } from "../core/paging.js";
import type { Method } from "../core/service.js";
import { checkCallOptions } from "../core/transport/options.js";
import { UNDECLARED_LIMIT, type Ledger } from "./traits.js";

// A declared 10,000 would pass the reply size limit for all but the smallest metadata.
const MAX_ITEMS_PER_QUERY = 1000;
const PARALLEL_QUERIES = 8;

export type BatchMethod<Question, Answer> = Method<[Question[]], Answer[]> & {
  /** Set where strangers write the answers: what stands for one that no reply can hold. */
  oversized?: Answer;
};

/** Asks any number of questions, and gives the answers by position. */
export async function readBatch<Question, Answer>(
  { connection, traits }: Ledger,
  method: BatchMethod<Question, Answer>,
  questions: Question[],
  keyOf: (question: Question) => string | bigint,
  options: ReadOptions,
): Promise<Answer[]> {
  const { signal } = checkCallOptions(options);
  // icrc7-mo traps on a repeated id.
  const positions = new Map<string | bigint, number>();
  const distinct: Question[] = [];
  const order = questions.map((question) => {
    const key = keyOf(question);
    if (!positions.has(key)) positions.set(key, distinct.push(question) - 1);
    return positions.get(key) as number;
  });
  const limit = distinct.length > 1 ? await traits.count("maxQueryBatchSize", { signal }) : 1;
  const sizer = traits.sizer(Math.min(limit || UNDECLARED_LIMIT, MAX_ITEMS_PER_QUERY));
  let unclaimed = 0;
  let hasFailed = false;
  const answers = new Array<Answer>(distinct.length);

  const ask = async (asked: Question[]): Promise<Answer[]> => {
    const { oversized } = method;
    const reader = oversized ? salvaging(method, asked.length) : method;
    const reply = await connection.read(reader, [asked], options).catch((error: unknown) => {
      if (oversized && asked.length === 1 && isTooLarge(error)) return [oversized];
      throw error;
    });
    if (reply.length > asked.length || reply.length === 0) {
      const problem = `has ${reply.length} answers to ${asked.length} questions.`;
      throw connection.unexpectedReply(method.name, problem);
    }
    return reply;
  };
  const work = async (): Promise<void> => {
    while (unclaimed < distinct.length) {
      let next = unclaimed;
      const end = (unclaimed = Math.min(next + sizer.size, distinct.length));
      while (next < end && !hasFailed) {
        const reply = await sizer.read(
          (size) => ask(distinct.slice(next, next + size)),
          end - next,
        );
        for (const answer of reply) answers[next++] = answer;
      }
    }
  };
  try {
    await Promise.all(Array.from({ length: PARALLEL_QUERIES }, work));
  } catch (error) {
    hasFailed = true;
    return traits.failRead(error, method.name, options);
  }
  return order.map((position) => answers[position] as Answer);
}
