// What a job notes in its record. The record holds each note as text, and jobs see it with its type.

/** The notes that every job takes, from which its receipt is made. */
export const EFFECT_NOTES = ["receivedE8s", "feeE8s", "debtE8s", "dissolveDelaySeconds"] as const;

type NumberNote =
  | (typeof EFFECT_NOTES)[number]
  | "maturityE8s"
  | "dueAtSeconds"
  | "blockIndex"
  | "memo"
  | "createdAtNs"
  | "heldBeforeE8s"
  | "payerBeforeE8s"
  | "payeeBeforeE8s"
  | "beforeE8s"
  | "afterE8s"
  | "namedE8s"
  | "stakeBeforeE8s"
  | "maturityBeforeE8s"
  | "stakedBeforeE8s"
  | "sinceSeconds"
  | "countBefore";

const TEXT_FORMS = {
  neuronId: /^(\d{1,20}|[\da-f]{64})$/,
  subaccount: /^[\da-f]{64}$/,
  ledgerId: /^[a-z2-7-]+$/,
  twinIds: /^[\d ]*$/,
};
export const NUMBER_FORM = /^\d{1,40}$/;

type NoteTypes = Record<NumberNote, bigint> & Record<keyof typeof TEXT_FORMS, string>;
export type NoteName = keyof NoteTypes;

/** Any notes, of which those named in `Needed` are sure to be there. */
export type Notes<Needed extends NoteName = never> = {
  [Name in NoteName]?: NoteTypes[Name] | undefined;
} & Pick<NoteTypes, Needed>;

/** The notes of a job that has been planned. */
export type PlannedNotes<Noted extends NoteName = never> = Notes<
  Noted | (typeof EFFECT_NOTES)[number]
>;

export function formOf(name: string): RegExp {
  return Object.hasOwn(TEXT_FORMS, name)
    ? TEXT_FORMS[name as keyof typeof TEXT_FORMS]
    : NUMBER_FORM;
}

/** For the notes of a record that has been opened, and so has each in its form. */
export function fromTexts(texts: Record<string, string>): Notes {
  return Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [
      name,
      formOf(name) === NUMBER_FORM ? BigInt(text) : text,
    ]),
  );
}

export type Values = Record<string, string | bigint | number | undefined>;

export function toTexts(values: Values): Record<string, string> {
  const known = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(known.map(([name, value]) => [name, `${value}`]));
}
