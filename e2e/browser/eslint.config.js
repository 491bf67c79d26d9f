// The patterns are relative to the repository's root, where "npm run lint" starts ESLint.

import js from "@eslint/js";
import globals from "globals";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "createContextualFragment", "srcdoc"];

export default [
  { ignores: ["internal/web/static/assets/lib/"] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  {
    files: ["internal/web/**"],
    languageOptions: { globals: { ...globals.browser, Chart: "readonly" } },
    rules: {
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "Text must stay text; use dom.js." }))],
    },
  },
  {
    // Some functions of a test run in the page.
    files: ["e2e/browser/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser, Chart: "readonly" } },
  },
];
