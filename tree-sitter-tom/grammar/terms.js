// Backquote terms, in which Tom and Java mix freely.

import { looseCommaList } from './lists.js';

const TYPE_ARGUMENTS = /<[\w\s,.?<>\[\]]*>/;

/**
 * @param {GrammarSymbols<string>} $
 * @param {string} bracket
 * @returns {ChoiceRule}
 */
function closing($, bracket) {
  return choice(bracket, alias($._unclosed_bracket, $.unclosed));
}

/** @type {RuleBuilders<string, never>} */
export default {
  backquote: $ => seq('`', choice(
    $.variable,
    $.star_variable,
    $.application,
    $.slot_application,
    $.parenthesized,
    $.backquote,
    alias($._qualified_call, $.java_expression),
    $._literal,
    alias($._missing_term, $.unfinished),
  )),

  _qualified_call: $ => prec.right(seq(
    $.variable,
    repeat1(alias($._attached_member, $.member)),
    optional($.parenthesized),
  )),

  _attached_member: $ => seq(alias($._attached_dot, '.'), $.identifier),

  _atom: $ => choice(
    $.variable,
    $.star_variable,
    $.application,
    $.slot_application,
    $.parenthesized,
    $.backquote,
    $._literal,
  ),

  variable: $ => prec(-1, $.identifier),

  star_variable: $ => seq($.identifier, alias($._star, '*')),

  application: $ => seq(field('operator', $.identifier), '(', looseCommaList($._argument), closing($, ')')),

  slot_application: $ => seq(
    field('operator', $.identifier),
    alias($._slot_bracket, '['),
    looseCommaList($.slot_argument),
    closing($, ']'),
  ),

  slot_argument: $ => seq(field('name', $.identifier), optional(seq('=', optional(field('term', $._argument))))),

  parenthesized: $ => seq('(', looseCommaList($._argument), closing($, ')')),

  _argument: $ => choice($._part, $.java_expression, $.xml_term, $.xml_node_term),

  java_expression: $ => seq($._part, repeat1(choice($._part, '<'))),

  _part: $ => choice($._atom, $.member, $.index, $.java_type, $.java_operator, $.block, $.template),

  // A subject, or one side of a comparison.
  _operand: $ => choice($._atom, alias($._java_operand, $.java_expression)),

  _java_operand: $ => prec.right(1, choice(
    seq(choice($._atom, seq($.java_type, $.parenthesized)), repeat1($._suffix)),
    seq($.java_type, $.parenthesized),
    seq($.parenthesized, choice($.variable, $.application), repeat($._suffix)),
  )),

  _suffix: $ => prec.right(choice(
    seq($.member, optional($.parenthesized)),
    $.index,
    seq(alias(choice('+', '-', '*', '/', '%'), $.java_operator), $._atom),
  )),

  member: $ => prec.right(seq('.', optional(TYPE_ARGUMENTS), optional($.identifier))),

  index: $ => seq('[', looseCommaList($._argument), closing($, ']')),

  // One token, so that the comma of `new Map<K,V>` separates no arguments.
  java_type: _ => token(seq(choice('new', 'instanceof'), /\s+[\w.$]+/, optional(seq(/\s*/, TYPE_ARGUMENTS)))),

  java_operator: _ => /[-+*/%&|^~!?:=>@#\\]/,
};
