// XML notation, in patterns and in backquote terms.

/**
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} attribute
 * @param {RuleOrLiteral} child
 * @returns {SeqRule}
 */
function element($, attribute, child) {
  return seq(
    '<',
    field('name', $._xml_tag),
    repeat(choice(field('attribute', attribute), ',')),
    choice('/>', seq('>', repeat(choice(field('child', child), ',')), '</', field('end', $._xml_tag), '>')),
  );
}

/** @type {RuleBuilders<string, never>} */
export default {
  xml_pattern: $ => element(
    $,
    choice($.xml_attribute_pattern, $.star_pattern, $.variable_pattern, $.xml_attribute_list),
    choice($._pattern, $.xml_child_list),
  ),

  xml_attribute_pattern: $ => seq(
    optional(seq(field('alias', $.identifier), '@')),
    field('name', $.xml_name),
    '=',
    field('value', $._xml_value_pattern),
  ),

  _xml_value_pattern: $ => choice(
    $.variable_pattern,
    $.application_pattern,
    $.list_pattern,
    $._literal,
    $.literal_alternatives,
    $.anti_pattern,
    $.alias_pattern,
  ),

  xml_attribute_list: $ => {
    const items = repeat(choice($.xml_attribute_pattern, $.star_pattern, $.variable_pattern, ','));
    return choice(seq('(', items, ')'), seq('[', items, ']'));
  },

  xml_child_list: $ => seq('[', repeat(choice($._pattern, ',')), ']'),

  xml_node_pattern: $ => seq(field('kind', $.xml_node_kind), '(', repeat(choice($._pattern, ',')), ')'),

  xml_term: $ => seq(
    repeat($._xml_prolog),
    element(
      $,
      choice($.xml_attribute, $.variable, alias($._plain_star, $.star_variable)),
      choice($._atom, alias($._plain_star, $.star_variable), $.member, $.xml_term, $.xml_node_term),
    ),
  ),

  _xml_prolog: _ => /<(\?xml|!DOCTYPE)\s[^<>]*>/,

  _plain_star: $ => seq($.identifier, '*'),

  xml_attribute: $ => seq(field('name', $.xml_name), '=', field('value', choice($._atom, alias($._xml_call, $.java_expression)))),

  _xml_call: $ => seq($._atom, repeat1(seq($.member, optional($.parenthesized)))),

  xml_node_term: $ => seq(field('kind', $.xml_node_kind), $.parenthesized),

  _xml_tag: $ => choice($.xml_name, $.xml_name_alternatives),

  xml_name_alternatives: $ => seq('(', $.xml_name, repeat(seq('|', $.xml_name)), ')'),

  xml_name: $ => seq($.identifier, repeat(token.immediate(/[-:.]\w+/))),

  xml_node_kind: _ => /#[A-Z][A-Z-]*/,
};
