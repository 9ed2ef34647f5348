import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/", "web/viewers/"] },
  js.configs.recommended,
  {
    files: ["web/**"],
    languageOptions: {
      globals: {
        ...globals.browser,
        OpenSeadragon: "readonly",
        Mirador: "readonly",
        UV: "readonly",
      },
    },
  },
  // Browser tests run in Node.js and send functions to the page.
  {
    files: ["tests/**", "conformance/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
