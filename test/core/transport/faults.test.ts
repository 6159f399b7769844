import { HttpAgent } from "@dfinity/agent";
import * as identities from "@dfinity/identity";
import { describeSigners } from "../../support/signers.js";
import { describeTransportFaults } from "../../support/transport-faults.js";

describeTransportFaults("@dfinity/agent 3", HttpAgent);
describeSigners("@dfinity/agent 3", HttpAgent, identities);
