// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
const s0 = [{ takes: "readTimeoutMs updateTimeoutMs retries retryDelayMs pollIntervalMs maxConcurrency maxCertificateAgeMs" }];
const s1 = "id name description kind targetId targetMethod validatorId validatorMethod topic,kind message status targetId proposedHash installedHash certifiedAtNs,agent name host rootKey canisterIds sources,kind rawKind id loggedAtNs targetId details|unreadPaths,moduleHash requestedAtNs kind id targetId,kind id targetId";
export const createOrchestrator: Call = { name: "Orchestrator.create", takes: "agent readAgent canisterId transport onWarning", inner: { transport: s0 }, results: s1 };
export const scheduleUpgrade: Call = { name: "scheduleUpgrade", takes: "targetId module moduleHash args mode wasmMemoryPersistence skipPreUpgrade stop restart snapshot timeoutSeconds settings parameters signal", refuses: {"args":"arg argbytes initargs upgradeargs","mode":"installmode =upgrade","wasmMemoryPersistence":"wasmmemorypersistence","skipPreUpgrade":"skippreupgrade =false","snapshot":"takesnapshot =false","settings":"configs"}, results: s1 };
export const scheduleUpgrades: Call = { name: "scheduleUpgrades", takes: "upgrades signal", refuses: {"upgrades[].wasmMemoryPersistence":"wasmmemorypersistence"}, inner: { upgrades: [{ needs: "targetId", takes: "targetId module moduleHash args mode wasmMemoryPersistence skipPreUpgrade stop restart snapshot timeoutSeconds settings parameters", refuses: {"args":"arg argbytes initargs upgradeargs","mode":"installmode =upgrade","wasmMemoryPersistence":"wasmmemorypersistence","skipPreUpgrade":"skippreupgrade =false","snapshot":"takesnapshot =false","settings":"configs"} }] }, results: s1 };
export const createSnapshot: Call = { name: "createSnapshot", takes: "restart targetId signal", results: s1 };
export const cleanSnapshot: Call = { name: "cleanSnapshot", takes: "snapshotId targetId signal", results: s1 };
export const scheduleRevert: Call = { name: "scheduleRevert", takes: "snapshotId targetId signal restart", results: s1 };
export const startCanister: Call = { name: "startCanister", takes: "timeoutSeconds targetId signal", results: s1 };
export const stopCanister: Call = { name: "stopCanister", takes: "timeoutSeconds targetId signal", results: s1 };
export const configureCanister: Call = { name: "configureCanister", takes: "settings parameters targetId signal", refuses: {"settings":"configs"}, results: s1 };
export const events: Call = { name: "events", takes: "targetId kinds since until pageSize certified signal", refuses: {"kinds":"eventtypes"}, results: s1 };
export const getMetadata: Call = { name: "getMetadata", takes: "signal", results: s1 };
export const createUpgradeTarget: Call = { name: "UpgradeTarget.create", takes: "agent readAgent canisterId transport onWarning", inner: { transport: s0 }, results: s1 };
export const getUpgradeStatus: Call = { name: "getUpgradeStatus", takes: "signal", results: s1 };
export const getModuleHash: Call = { name: "getModuleHash", takes: "signal", results: s1 };
export const waitForUpgrade: Call = { name: "waitForUpgrade", takes: "requestedAtNs moduleHash since pollIntervalMs timeoutMs onError signal", results: s1 };
