/**
 * @param {RuleOrLiteral} separator
 * @param {RuleOrLiteral} rule
 * @returns {SeqRule}
 */
export function separated(separator, rule) {
  return seq(rule, repeat(seq(separator, rule)));
}

/**
 * @param {RuleOrLiteral} rule
 * @returns {ChoiceRule}
 */
export function commaList(rule) {
  return optional(separated(',', rule));
}

/**
 * A comma list in which any item may be absent, as it is while being typed.
 *
 * @param {RuleOrLiteral} rule
 * @returns {SeqRule}
 */
export function looseCommaList(rule) {
  return separated(',', optional(rule));
}

/**
 * Braces whose closing one may be absent.
 *
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} rule
 * @returns {SeqRule}
 */
export function braced($, rule) {
  return seq('{', repeat(rule), choice('}', alias($._unclosed_block, $.unclosed)));
}
