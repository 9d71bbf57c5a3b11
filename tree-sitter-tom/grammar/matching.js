// `%match`, its rules, their constraints and their patterns.

import { braced, commaList, looseCommaList, separated } from './lists.js';

/** @type {RuleBuilders<string, never>} */
export default {
  match: $ => seq('%match', optional(field('subjects', $.subjects)), field('body', $.rules)),

  subjects: $ => seq('(', looseCommaList($.subject), ')'),

  subject: $ => seq(optional(field('sort', $.sort)), field('term', $._operand)),

  rules: $ => braced($, choice($.rule, $.unfinished, alias($._unfinished_rule, $.unfinished), $.block)),

  _unfinished_rule: $ => seq($._unfinished_start, $._unfinished_line),

  rule: $ => seq(
    $._rule_start,
    optional(seq(field('label', $.identifier), ':')),
    field('condition', choice($._constraint, $._guarded_patterns)),
    optional(field('guard', $.when_guard)),
    '->',
    field('action', choice(alias($._action, $.block), $._atom, alias($._missing_term, $.unfinished))),
  ),

  _action: $ => seq('{', repeat($._item), choice('}', alias($._unclosed_action, $.unclosed))),

  when_guard: $ => seq('when', separated(',', $._operand)),

  _guarded_patterns: $ => choice(
    $.patterns,
    alias($._patterns_and, $.conjunction),
    alias($._patterns_or, $.disjunction),
  ),

  _patterns_and: $ => seq($.patterns, '&&', $._constraint),

  _patterns_or: $ => seq($.patterns, '||', $._constraint),

  patterns: $ => separated(',', $._pattern),

  _constraint: $ => choice(
    $.match_constraint,
    $.comparison,
    $.conjunction,
    $.disjunction,
    $.parenthesized_constraint,
  ),

  match_constraint: $ => seq(field('pattern', $._pattern), '<<', field('subject', $.subject)),

  comparison: $ => seq(
    $._comparison_start,
    field('left', $._operand),
    field('operator', choice('==', '!=', '<', '<=', '>', '>=')),
    field('right', $._operand),
  ),

  conjunction: $ => prec.left(2, seq($._constraint, '&&', $._constraint)),

  disjunction: $ => prec.left(1, seq($._constraint, '||', $._constraint)),

  parenthesized_constraint: $ => seq('(', $._constraint, ')'),

  _pattern: $ => choice($.alias_pattern, $._plain_pattern),

  _plain_pattern: $ => choice(
    $.variable_pattern,
    alias($._hyphenated_variable, $.variable_pattern),
    $.star_pattern,
    $.application_pattern,
    $.slot_pattern,
    $.anti_pattern,
    $.list_pattern,
    $.literal_alternatives,
    alias($._applied_literals, $.literal_alternatives),
    $.xml_pattern,
    $.xml_node_pattern,
    $._literal,
  ),

  variable_pattern: $ => prec(-1, $.identifier),

  // Only a pattern can have one: in a term, the hyphen subtracts.
  _hyphenated_variable: $ => alias(/[a-zA-Z_]\w*(-\w+)+/, $.identifier),

  star_pattern: $ => seq($.identifier, '*'),

  alias_pattern: $ => seq(field('name', $.identifier), '@', field('pattern', $._pattern)),

  anti_pattern: $ => seq('!', $._pattern),

  application_pattern: $ => seq($._head, '(', looseCommaList($._pattern), ')'),

  slot_pattern: $ => seq($._head, '[', commaList($.pattern_slot), ']'),

  pattern_slot: $ => seq(field('name', $.identifier), '=', field('pattern', $._pattern)),

  _head: $ => choice(
    seq(field('operator', $.identifier), optional(field('theory', $.theory))),
    seq('(', field('operator', $.identifier), repeat1(seq('|', field('operator', $.identifier))), ')'),
  ),

  theory: _ => choice('?', '??'),

  // The list operator is left out, and follows from the position's sort.
  list_pattern: $ => seq('(', commaList($._pattern), ')'),

  literal_alternatives: $ => seq($._literal, repeat1(seq('|', $._literal))),

  // A literal may be written as an operator without arguments.
  _applied_literals: $ => prec(1, seq(
    choice($._literal, seq('(', $.literal_alternatives, ')')),
    choice(seq('[', ']'), seq('(', ')')),
  )),
};
