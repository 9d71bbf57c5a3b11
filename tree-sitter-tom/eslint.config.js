import js from '@eslint/js';

// The grammar's functions are globals, which the type checker knows. Its regular expressions are Rust's, with more escapes.
export default [js.configs.recommended, { rules: { 'no-undef': 'off', 'no-useless-escape': 'off', 'no-unused-vars': ['error', { argsIgnorePattern: '^_$' }] } }];
