import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  {
    files: ["web/**"],
    languageOptions: { globals: { ...globals.browser, OpenSeadragon: "readonly" } },
  },
  // Browser tests run in Node.js and send functions to the page.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
