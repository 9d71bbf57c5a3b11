import js from '@eslint/js';

// The grammar's functions are globals, which the type checker knows.
export default [js.configs.recommended, { rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { argsIgnorePattern: '^_$' }] } }];
