export {
  detectStandards,
  type DetectedStandard,
  type DetectStandardsParameters,
} from "./detect-standards.js";
