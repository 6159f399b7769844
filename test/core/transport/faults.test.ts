import { HttpAgent } from "@dfinity/agent";
import { describeTransportFaults } from "../../support/transport-faults.js";

describeTransportFaults("@dfinity/agent 3", HttpAgent);
