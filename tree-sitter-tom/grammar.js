/**
 * @file Tom, the pattern-matching extension of Java, and its signature language Gom
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />

import declarations from './grammar/declarations.js';
import gom from './grammar/gom.js';
import { braced } from './grammar/lists.js';
import matching from './grammar/matching.js';
import terms from './grammar/terms.js';
import xml from './grammar/xml.js';

export default grammar({
  name: 'tom',

  // In the order of `enum Token` in src/scanner.c.
  externals: $ => [
    $.java,
    $._template_java,
    $.template_text,
    $._unclosed_bracket,
    $._unclosed_block,
    $._unclosed_action,
    $._missing_term,
    $.unfinished,
    $._unfinished_start,
    $._unfinished_line,
    $._rule_start,
    $._comparison_start,
    $._star,
    $._slot_bracket,
    $._attached_dot,
    $._gom_start,
    $._error_recovery,
  ],

  extras: $ => [/[\s\uFEFF\u00A0]/, $.comment],

  word: $ => $.identifier,

  inline: $ => [$._item, $._pattern, $._plain_pattern, $._literal, $._atom, $._part, $._argument],

  rules: {
    source_file: $ => choice(
      seq($._gom_start, $.gom_module),
      // A fragment may close a brace that its includer opened.
      repeat(choice($._item, '}')),
    ),

    _item: $ => choice(
      $.java,
      $.block,
      $.backquote,
      $.match,
      $.template,
      $.include,
      $.typeterm,
      $.operator,
      $.list_operator,
      $.strategy,
      $.gom,
      $.transformation,
      $.tracelink,
      $.resolve,
      $.removed_construct,
      $.unfinished,
    ),

    block: $ => braced($, $._item),

    template: $ => seq(
      '%[',
      repeat(choice($.template_text, $.interpolation)),
      choice(']%', alias($._unclosed_block, $.unclosed)),
    ),

    interpolation: $ => seq(
      '@',
      repeat(choice(alias($._template_java, $.java), $.backquote)),
      choice('@', alias($._unclosed_block, $.unclosed)),
    ),

    ...matching,
    ...terms,
    ...xml,
    ...declarations,
    ...gom,

    _literal: $ => choice($.number, $.string, $.character),

    number: _ => /-?(\d|\.\d)([\w.]|[eE][-+]\d)*/,

    string: _ => token(choice(
      /"([^"\\\r\n]|\\.)*"/,
      /"""([^"\\]|\\(.|\n)|"[^"]|""[^"])*"""/,
    )),

    character: _ => /'([^'\\\r\n]|\\.)*'/,

    identifier: _ => /[a-zA-Z_$\u00AA-\uFEFE][\w$\u00AA-\uFEFE]*/,

    // One that is never closed runs to the end, or each `/*` in it would search the rest of the file again.
    comment: _ => token(choice(/\/\/[^\r\n]*/, /\/\*([^*]|\*+[^/*])*(\*+\/?)?/)),
  },
});
