import { HttpAgent as HttpAgent5 } from "@icp-sdk/core/agent";
import { HttpAgent as HttpAgent6 } from "icp-sdk-core-6/agent";
import * as identities5 from "@icp-sdk/core/identity";
import * as identities6 from "icp-sdk-core-6/identity";
import { describeSigners } from "../../test/support/signers.js";
import { describeTransportFaults } from "../../test/support/transport-faults.js";

describeTransportFaults("@icp-sdk/core 5", HttpAgent5);
describeTransportFaults("@icp-sdk/core 6", HttpAgent6);
describeSigners("@icp-sdk/core 5", HttpAgent5, identities5);
describeSigners("@icp-sdk/core 6", HttpAgent6, identities6);
