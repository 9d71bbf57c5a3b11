// Includes, mappings, strategies and model transformations.

import { braced, commaList } from './lists.js';

/** @type {RuleBuilders<string, never>} */
export default {
  include: $ => seq('%include', '{', optional(field('path', $.path)), '}'),

  path: _ => /[^\s{}/]([^{}\r\n]*[^\s{}])?|\/[^\s{}/*]([^{}\r\n]*[^\s{}])?/,

  sort: $ => prec(-1, $.identifier),

  typeterm: $ => seq(
    '%typeterm',
    field('name', $.sort),
    optional(seq('extends', field('supersort', $.sort))),
    field('body', $.mapping),
  ),

  operator: $ => seq(
    '%op',
    field('sort', $.sort),
    field('name', $.identifier),
    optional(field('slots', $.slots)),
    field('body', $.mapping),
  ),

  list_operator: $ => seq(
    field('kind', choice('%oplist', '%oparray')),
    field('sort', $.sort),
    field('name', $.identifier),
    '(', field('element', $.sort), '*', ')',
    field('body', $.mapping),
  ),

  slots: $ => seq('(', commaList($.slot), ')'),

  slot: $ => choice(
    seq(field('name', $.identifier), ':', field('sort', $.sort)),
    seq(field('sort', $.sort), optional(field('name', $.identifier))),
  ),

  mapping: $ => braced($, $.mapping_member),

  mapping_member: $ => seq(
    field('name', $.identifier),
    optional(field('parameters', $.parameters)),
    optional(field('body', $.block)),
  ),

  parameters: $ => seq('(', commaList($.identifier), ')'),

  strategy: $ => seq(
    '%strategy',
    field('name', $.identifier),
    optional(field('slots', $.slots)),
    optional(seq('extends', field('default', $._operand))),
    field('body', $.visits),
  ),

  visits: $ => braced($, $.visit),

  visit: $ => seq('visit', field('sort', $.sort), field('body', $.rules)),

  transformation: $ => seq(
    '%transformation',
    field('name', $.identifier),
    field('slots', $.slots),
    optional(seq(':', field('source', $._metamodel), '->', field('target', $._metamodel))),
    field('body', $.definitions),
  ),

  _metamodel: $ => choice($.string, $.qualified_name),

  definitions: $ => braced($, $.definition),

  definition: $ => seq(
    'definition',
    field('name', $.identifier),
    optional(seq('traversal', field('traversal', $._atom))),
    field('body', $.rules),
  ),

  tracelink: $ => seq('%tracelink', '(', $.slot, ',', field('term', $._operand), ')'),

  resolve: $ => seq('%resolve', '(', $.slot, ',', $.slot, ')'),

  removed_construct: $ => seq(
    field('kind', choice('%rule', '%vas', '%typelist', '%typearray')),
    optional(field('name', $.identifier)),
    field('body', $.block),
  ),
};
