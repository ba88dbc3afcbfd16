import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv", "core/drawing/vendor"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, dataenrich: "readonly", Plotly: "readonly" } },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
];
