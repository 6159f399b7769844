import { HttpAgent as HttpAgent5 } from "@icp-sdk/core/agent";
import { HttpAgent as HttpAgent6 } from "icp-sdk-core-6/agent";
import { describeTransportFaults } from "../../test/support/transport-faults.js";

describeTransportFaults("@icp-sdk/core 5", HttpAgent5);
describeTransportFaults("@icp-sdk/core 6", HttpAgent6);
