/**
 * @file Rule files: polymorphic and higher-order rewriting
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />

/** @type {(item: RuleOrLiteral, separator: string) => SeqRule} */
const separated = (item, separator) => seq(item, repeat(seq(separator, item)));

/**
 * Where the next item or the end of the file comes too early, `unfinished` takes the place of what is missing.
 * @type {($: GrammarSymbols<string>, ...parts: RuleOrLiteral[]) => ChoiceRule}
 */
const rest = ($, ...parts) => choice($.unfinished, parts.length === 1 ? parts[0] : seq(...parts));

/**
 * A sign as it is typed, or as the papers print it. Both have the name of the first in the tree.
 * @type {(typed: string, printed: string) => ChoiceRule}
 */
const sign = (typed, printed) => choice(typed, alias(printed, typed));
const arrow = sign('->', '→');

export default grammar({
  // The CLI runs a corpus with the grammar whose name sorts first, which must be `tom`.
  name: 'tom_rew',

  // The scanner keeps the keywords out of the names.
  externals: ($) => [$.identifier, $.unfinished, $._recovering],

  extras: ($) => [/\s/, $.comment],

  rules: {
    source_file: ($) =>
      repeat(choice($.system, $.import, $.type_declaration, $.constant, $.function, $.definition, $.rule, $.evaluation)),

    system: ($) => seq('system', rest($, field('name', $.identifier))),
    import: ($) => seq('import', separated(rest($, field('name', $.identifier)), '.')),
    type_declaration: ($) => seq('type', rest($, field('name', $.identifier), repeat(field('parameter', $.type_variable)))),
    constant: ($) => seq('con', $._declared),
    function: ($) => seq('fun', $._declared),
    _declared: ($) => rest($, field('name', $.identifier), choice(seq(',', $._declared), rest($, ':', field('type', $._type)))),
    definition: ($) =>
      seq('def', rest($, field('name', $.identifier), optional(seq(':', field('type', $._type))), rest($, '=', field('body', $._term)))),
    rule: ($) => seq('rule', rest($, field('left', $._applied), rest($, arrow, field('right', $._term), optional($._conditions)))),
    _conditions: ($) => seq('<==', separated(rest($, $.condition), ',')),
    condition: ($) => seq(field('left', $._applied), rest($, field('operator', choice('==', '!=')), rest($, field('right', $._applied)))),
    evaluation: ($) => seq('eval', field('body', $._term)),

    _term: ($) => choice($.structure, $._member),
    structure: ($) => seq($._member, repeat1(seq(';', $._member))),
    _member: ($) => choice($.abstraction, $.let, $._applied, $.unfinished),
    abstraction: ($) => seq(field('pattern', $._applied), arrow, field('body', $._member)),
    let: ($) =>
      seq(
        field('keyword', $.let_keyword),
        rest($, field('pattern', $._applied), rest($, sign('<<', '≪'), field('subject', $._term), rest($, 'in', field('body', $._member)))),
      ),
    let_keyword: (_) => /let(_m|_pm|_p)?/,
    _applied: ($) => choice($.application, $._atom),
    application: ($) => seq($._atom, repeat1($._atom)),
    _atom: ($) =>
      choice($.identifier, $.call, $.wildcard, $.number, $.string, $.stk, $.free_variable, $.type_variable, $.type_argument, $.parenthesized),
    call: ($) => seq(field('name', $.identifier), token.immediate('('), choice(')', seq(separated($._inner, ','), rest($, ')')))),
    parenthesized: ($) => seq('(', $._inner, rest($, ')')),
    _inner: ($) => choice($._term, $.annotated),
    annotated: ($) => seq(field('pattern', $._applied), ':', field('type', $._type)),
    type_argument: ($) => seq('[', $._type, rest($, ']')),

    _type: ($) => choice($.forall, $.arrow, $._domain, $.unfinished),
    forall: ($) => seq(sign('forall', '∀'), rest($, repeat1(field('parameter', $.type_variable)), rest($, '.', field('body', $._type)))),
    arrow: ($) => seq(field('left', $._domain), arrow, field('right', $._type)),
    _domain: ($) => choice($.intersection, $._conjunct),
    intersection: ($) => seq($._conjunct, repeat1(seq(sign('&', '∩'), rest($, $._conjunct)))),
    _conjunct: ($) => choice($.type_application, $._type_atom),
    type_application: ($) => seq(field('name', alias($.identifier, $.type_name)), repeat1($._type_atom)),
    _type_atom: ($) => choice(alias($.identifier, $.type_name), $.type_variable, $.free_variable, $.parenthesized_type),
    parenthesized_type: ($) => seq('(', $._type, rest($, ')')),

    type_variable: (_) => /'[A-Za-z_][A-Za-z0-9_]*/,
    free_variable: (_) => /\?[A-Za-z_][A-Za-z0-9_]*/,
    wildcard: (_) => '_',
    stk: (_) => 'stk',
    number: (_) => /-?[0-9]+/,
    string: (_) => /"([^"\\\r\n]|\\[^\r\n])*"/,
    comment: (_) => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
