/**
 * @file What the two languages share: words, comments, values, sets and loop variables.
 *
 * hcmtl looks up in the generated tables what was expected at an error, so there is no external scanner.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @typedef {GrammarSymbols<string>} Symbols */

/** Loosest first. */
export const PRECEDENCE = { binder: 0, iff: 1, implies: 2, or: 3, and: 4, until: 5, prefix: 6, sum: 7, product: 8, minus: 9 };

/** @param {RuleOrLiteral} item */
export const commaSeparated = (item) => seq(item, repeat(seq(',', item)));

/**
 * @param {RuleOrLiteral} operand
 * @param {string[]} spellings
 */
export const infix = (operand, ...spellings) =>
  seq(field('left', operand), field('operator', choice(...spellings)), field('right', operand));

/**
 * @param {RuleOrLiteral} left
 * @param {RuleOrLiteral} right
 */
export const arithmetic = (left, right) => {
  /** @param {string[]} operators */
  const joinedBy = (...operators) =>
    seq(field('left', left), field('operator', choice(...operators)), field('right', right));
  return choice(prec.left(PRECEDENCE.sum, joinedBy('+', '-')), prec.left(PRECEDENCE.product, joinedBy('*', '/', '%')));
};

/** @param {Symbols} $ */
export const comparing = ($) =>
  seq(field('operator', choice('<', '<=', '≤', '==', '!=', '≠', '>=', '≥', '>')), field('right', $._value));

/**
 * Keywords as a name, for places where the next token shows which of the two is meant.
 *
 * @param {Symbols} $
 * @param {string[]} keywords
 */
export const unreserved = ($, ...keywords) => field('base', alias(choice(...keywords), $.identifier));

// A byte-order mark and the Ctrl-Z that old tools end a file with count as white space.
// eslint-disable-next-line no-control-regex
const SPACE = /[\p{White_Space}\uFEFF\x1A]/u;

/**
 * Only a later `then` tells `if (n) > 1 then …` from the variable `if(n)`, or `if -n > 1 then …` from `if - n`.
 *
 * @param {Symbols} $
 */
export const conflicts = ($) => [[$.conditional, $._opener_as_name]];

/** @param {Symbols} $ */
export const extras = ($) => [SPACE, $.comment, $.doc_comment];

/**
 * Each language adds `_value`, `reference`, `_expression` for the conditions or formulas that it has, and
 * `_opener_as_name` for the keywords that can start a value.
 *
 * @type {Record<string, ($: Symbols) => RuleOrLiteral>}
 */
export const rules = {
  const_declaration: ($) => seq('const', field('name', $.identifier), '=', field('value', $._entry), ';'),

  _entry: ($) => choice($._value, $.table),

  table: ($) => seq('[', commaSeparated($._entry), ']'),

  set_declaration: ($) => seq('set', field('name', $.identifier), '=', field('members', $._set), ';'),

  _set: ($) => choice($.identifier, $._opener_as_name, $.enumeration, $.range),

  enumeration: ($) => seq('{', optional(commaSeparated($._value)), '}'),

  range: ($) => seq(field('low', $._value), '..', field('high', $._value)),

  binders: ($) => seq(commaSeparated(field('binding', $.binding)), optional(seq('where', field('filter', $._expression)))),

  binding: ($) => seq(field('name', $.identifier), 'in', field('set', $._set)),

  conjunction: ($) => prec.left(PRECEDENCE.and, infix($._expression, '&', '&&', '∧')),

  disjunction: ($) => prec.left(PRECEDENCE.or, infix($._expression, '|', '||', '∨')),

  negation: ($) => prec(PRECEDENCE.prefix, seq(field('operator', choice('!', '¬')), field('operand', $._expression))),

  minus: ($) => prec(PRECEDENCE.minus, seq('-', field('operand', $._value))),

  arithmetic: ($) => arithmetic($._value, $._value),

  parenthesized: ($) => seq('(', field('operand', $._expression), ')'),

  conditional: ($) =>
    prec.right(
      PRECEDENCE.binder,
      seq(
        'if',
        field('condition', $._expression),
        'then',
        field('consequence', $._value),
        'else',
        field('alternative', $._value),
      ),
    ),

  _first_part: ($) => choice($.name, alias($._opener_name, $.name)),

  _opener_name: ($) => seq(field('base', $._opener_as_name), optional(field('indices', $.indices))),

  _members: ($) => repeat1(seq('.', field('part', $.name))),

  name: ($) => seq(field('base', $.identifier), optional(field('indices', $.indices))),

  indices: ($) => seq('(', commaSeparated($._value), ')'),

  identifier: () => /[_\p{XID_Start}]\p{XID_Continue}*/u,

  number: () => /[0-9]+(\.[0-9]+)?|0[xX][0-9a-fA-F]+/,

  // A row of four slashes or more is an ordinary comment.
  comment: () => token(choice(/\/\/(([^/\r\n]|\/\/)[^\r\n]*)?/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),

  doc_comment: () => /\/\/\/([^/\r\n][^\r\n]*)?/,
};
