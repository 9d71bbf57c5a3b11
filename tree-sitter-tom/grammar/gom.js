// Gom modules, the same in a `.gom` file and in a `%gom` block.

import { braced, commaList, separated } from './lists.js';

/**
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} kind
 * @param {RuleOrLiteral} body
 * @returns {SeqRule}
 */
function hook($, kind, body) {
  return seq(
    optional(field('scope', choice('module', 'sort', 'operator'))),
    field('target', $.identifier),
    ':',
    field('kind', kind),
    optional(field('parameters', $.parameters)),
    field('body', body),
  );
}

/** @type {RuleBuilders<string, never>} */
export default {
  gom: $ => seq(
    '%gom',
    optional(seq('(', repeat(choice($.gom_option, ',')), ')')),
    '{',
    optional($.gom_module),
    choice('}', alias($._unclosed_block, $.unclosed)),
  ),

  gom_option: _ => /[^\s(),{}]+/,

  gom_module: $ => seq(
    'module',
    field('name', $.qualified_name),
    optional($.imports),
    optional('public'),
    'abstract',
    'syntax',
    repeat(choice($.sort_definition, $.atom_definition, $.hook)),
  ),

  qualified_name: $ => separated('.', $.identifier),

  imports: $ => seq('imports', repeat(choice($.qualified_name, ','))),

  atom_definition: $ => seq('atom', field('name', $.sort)),

  sort_definition: $ => seq(
    field('name', $.sort),
    optional(seq('binds', repeat1(field('binds', $.sort)))),
    '=',
    optional('|'),
    separated('|', $.gom_operator),
    repeat(';'),
  ),

  gom_operator: $ => seq(
    field('name', $.identifier),
    '(',
    choice(commaList($.gom_slot), seq($._list_element, '*')),
    ')',
  ),

  _list_element: $ => choice(field('element', $.sort), seq('<', field('element', $.sort), '>')),

  gom_slot: $ => seq(
    optional(field('scope', choice('inner', 'outer', 'neutral'))),
    field('name', choice($.identifier, alias(choice('inner', 'outer', 'neutral'), $.identifier))),
    ':',
    choice(field('sort', $.sort), seq('<', field('sort', $.sort), '>')),
  ),

  hook: $ => choice(
    hook($, $.identifier, $.block),
    hook($, alias('rules', $.identifier), $.rewrite_rules),
    hook($, alias('graphrules', $.identifier), $.graph_rules),
  ),

  rewrite_rules: $ => braced($, $.rewrite_rule),

  rewrite_rule: $ => seq(
    field('left', $._rewrite_left),
    '->',
    field('right', choice($._atom, alias($._plain_star, $.star_variable))),
    optional(seq('if', field('condition', $._condition))),
  ),

  _rewrite_left: $ => choice($.application_pattern, $.slot_pattern, $.alias_pattern, $.variable_pattern),

  // As `_constraint`, but a subject has no sort: the next rule follows with no separator.
  _condition: $ => choice(
    alias($._condition_match, $.match_constraint),
    $.comparison,
    alias($._condition_and, $.conjunction),
    alias($._condition_or, $.disjunction),
    alias($._condition_group, $.parenthesized_constraint),
  ),

  _condition_match: $ => seq(field('pattern', $._pattern), '<<', field('subject', alias($._bare_subject, $.subject))),

  _bare_subject: $ => field('term', $._atom),

  _condition_and: $ => prec.left(2, seq($._condition, '&&', $._condition)),

  _condition_or: $ => prec.left(1, seq($._condition, '||', $._condition)),

  _condition_group: $ => seq('(', $._condition, ')'),

  graph_rules: $ => braced($, $.graph_rule),

  graph_rule: $ => seq(
    field('left', $._graph_term),
    '->',
    field('right', $._graph_term),
    optional(seq('if', field('condition', $._condition))),
  ),

  _graph_term: $ => choice(
    $.variable,
    alias($._plain_star, $.star_variable),
    $.graph_application,
    $.graph_label,
    $.graph_reference,
    $._literal,
  ),

  graph_application: $ => seq(field('operator', $.identifier), '(', commaList($._graph_term), ')'),

  graph_label: $ => seq(field('name', $.identifier), choice(':', '@'), field('term', $._graph_term)),

  graph_reference: $ => seq('&', $.identifier),
};
