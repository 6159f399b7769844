// A neuron that an earlier spawn or split has made, found by its subaccount alone.
import { refused } from "./checks.js";
import type { Context } from "./context.js";
import type { Plan } from "./job.js";
import { lockOf, readIdAt, readNeuron, readNeuronAt } from "./neurons.js";

/**
 * Reads the child's amounts as they are now. They are 0 for a spawning neuron that is another
 * principal's, because governance hides them.
 */
export async function readChild(
  context: Context,
  subaccount: string,
): Promise<Plan<"neuronId"> | undefined> {
  if (!(await readNeuronAt(context, subaccount))) return undefined;
  const neuronId = await readIdAt(context, subaccount);
  if (neuronId === undefined) {
    const message = `The operation with this \`createdAt\` has made the neuron with the subaccount ${subaccount}, whose id this build of governance does not give.`;
    throw refused(context, "createdAtUsed", message);
  }
  const child = await readNeuron(context, neuronId);
  const isSpawning = child.state === "spawning" && "maturityE8s" in child;
  const receivedE8s = isSpawning ? child.maturityE8s : child.stakeE8s;
  const dueAt = ("spawnsAt" in child && child.spawnsAt) || lockOf(child).dueAt;
  return { ...lockOf(child), dueAt, receivedE8s, notes: { neuronId } };
}
