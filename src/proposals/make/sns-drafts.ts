import { invalidArgument } from "../../core/errors/kit-error.js";
import { toOpt } from "../../core/input.js";
import type { Action } from "../../generated/make-sns.js";
import { toSizedText } from "../../governance/motion.js";
import { draftRegisterDapps } from "./dapps.js";
import type { Draft, Drafters } from "./draft.js";
import { draftAddFunction, draftGenericCall, draftRemoveFunction } from "./generic-functions.js";
import { toLink } from "./input.js";
import { draftSnsInstall } from "./install-code.js";
import { draftMotion } from "./nns-drafts.js";
import { draftParameters } from "./parameters.js";
import type { SnsActionInput } from "./sns-actions.js";
import { draftMint, draftTransfer } from "./treasury.js";

const LOGO_PREFIX = "data:image/png;base64,";
const MAX_LOGO_BYTES = 341_334;

/** Governance takes base64 without its padding, but with no other departure from the usual form. */
function isBase64(text: string): boolean {
  try {
    const usual = btoa(atob(text));
    return text === usual || text === usual.replace(/=+$/, "");
  } catch {
    return false;
  }
}

function toLogo(value: string): string {
  const logo = toSizedText(value, "action.logo", MAX_LOGO_BYTES);
  if (logo.startsWith(LOGO_PREFIX) && isBase64(logo.slice(LOGO_PREFIX.length))) return logo;
  throw invalidArgument("action.logo", `must be "${LOGO_PREFIX}" followed by base64.`);
}

// Governance's messages speak of characters, but it counts bytes.
function draftMetadata(input: SnsActionInput & { kind: "changeMetadata" }): Draft<Action> {
  const ManageSnsMetadata = {
    name: toOpt(input.name, (name) => toSizedText(name, "action.name", 255, 4)),
    description: toOpt(input.description, (text) =>
      toSizedText(text, "action.description", 2000, 10),
    ),
    url: toOpt(input.url, (url) => toLink(url, "action.url", 512, 10)),
    logo: toOpt(input.logo, toLogo),
  };
  if (Object.values(ManageSnsMetadata).flat().length > 0) return { action: { ManageSnsMetadata } };
  throw invalidArgument("action", "changes nothing. Give `name`, `description`, `url` or `logo`.");
}

export const SNS_DRAFTERS: Drafters<SnsActionInput, Action> = {
  motion: draftMotion,
  installCode: draftSnsInstall,
  transferTreasury: draftTransfer,
  mintTokens: draftMint,
  genericFunction: draftGenericCall,
  addGenericFunction: draftAddFunction,
  removeGenericFunction: draftRemoveFunction,
  registerDapps: draftRegisterDapps,
  changeMetadata: draftMetadata,
  changeParameters: draftParameters,
};
