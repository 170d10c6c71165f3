/** @file Specifications in HCMTL*: `.hcmtl` files. */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

import {
  PRECEDENCE,
  arithmetic,
  commaSeparated,
  comparing,
  conflicts,
  extras,
  infix,
  rules,
  unreserved,
} from '../common/rules.js';

/** @typedef {import('../common/rules.js').Symbols} Symbols */

/** @param {Symbols} $ */
const onPath = ($) => seq('[', field('path', $.identifier), ']');

/**
 * Before a comparison or a comma, `F` and `G` can only be names.
 *
 * @param {Symbols} $
 */
const valueOrOperator = ($) => choice($._leading_value, alias($._operator_reference, $.reference));

export default grammar({
  name: 'hcmtl',
  word: ($) => $.identifier,
  extras,
  conflicts,

  rules: {
    source_file: ($) => repeat($._declaration),

    _declaration: ($) =>
      choice(
        $.const_declaration,
        $.set_declaration,
        $.model_declaration,
        $.bound_declaration,
        $.runs_declaration,
        $.def_declaration,
        $.property_declaration,
      ),

    model_declaration: ($) => seq('model', field('file', $.string), ';'),

    bound_declaration: ($) => seq('bound', field('value', $._value), ';'),

    runs_declaration: () => seq('runs', field('choice', choice('any', 'full')), ';'),

    def_declaration: ($) =>
      seq(
        'def',
        field('name', $.identifier),
        optional(field('parameters', $.parameters)),
        '=',
        field('body', $._expression),
        ';',
      ),

    parameters: ($) => seq('(', commaSeparated($.identifier), ')'),

    property_declaration: ($) =>
      seq(
        'property',
        field('name', $.identifier),
        optional(seq('bound', field('bound', $._value))),
        '=',
        field('body', $._expression),
        ';',
      ),

    // A value is a formula too, because only its meaning tells the call `f(a)` from the variable `f(i)`.
    _expression: ($) =>
      choice(
        $._leading_value,
        $.boolean,
        $.comparison,
        $.negation,
        $.temporal,
        $.until,
        $.conjunction,
        $.disjunction,
        $.implication,
        $.equivalence,
        $.quantified,
        $.fold,
      ),

    quantified: ($) =>
      prec.right(
        PRECEDENCE.binder,
        seq(
          field('operator', choice('forall', '∀', 'exists', '∃')),
          commaSeparated(field('path', $.identifier)),
          '.',
          field('body', $._expression),
        ),
      ),

    fold: ($) =>
      prec.right(
        PRECEDENCE.binder,
        seq(field('operator', choice('all', 'any')), field('binders', $.binders), ':', field('body', $._expression)),
      ),

    equivalence: ($) => prec.left(PRECEDENCE.iff, infix($._expression, '<->', '↔')),

    implication: ($) => prec.right(PRECEDENCE.implies, infix($._expression, '->', '→')),

    until: ($) =>
      prec.right(
        PRECEDENCE.until,
        seq(
          field('left', $._expression),
          field('operator', choice('U', 'R')),
          optional(field('interval', $.interval)),
          field('right', $._expression),
        ),
      ),

    temporal: ($) =>
      prec(
        PRECEDENCE.prefix,
        seq(field('operator', choice('F', 'G')), optional(field('interval', $.interval)), field('operand', $._expression)),
      ),

    interval: ($) =>
      seq(
        choice(seq(field('open', '['), field('low', $._value)), seq(field('open', '('), field('low', valueOrOperator($)))),
        ',',
        choice(
          seq(field('high', $._value), field('close', choice(']', ')'))),
          seq($.infinity, field('close', ')')),
        ),
      ),

    infinity: () => choice('inf', '∞'),

    comparison: ($) => seq(field('left', valueOrOperator($)), comparing($)),

    boolean: () => choice('true', 'false'),

    // Where only a value can stand, a formula's keywords are names: `o(F)`, `0..(G - 1)`, `{true, false}`.
    _value: ($) => choice($._simple_value, alias($._parenthesized_value, $.parenthesized), $.arithmetic),

    _parenthesized_value: ($) => seq('(', field('operand', $._value), ')'),

    // A value where a formula could also start, so that its first bracket may hold one.
    _leading_value: ($) =>
      choice(
        $._simple_value,
        $.parenthesized,
        alias($._leading_arithmetic, $.arithmetic),
        alias($._keyword_reference, $.reference),
      ),

    _leading_arithmetic: ($) => arithmetic($._leading_value, $._value),

    _simple_value: ($) => choice($.number, $.reference, $.initial_value, $.minus, $.conditional),

    initial_value: ($) => seq('initial', field('operand', $.reference)),

    reference: ($) => seq(field('part', $._first_part), optional($._members), optional(onPath($))),

    _opener_as_name: ($) => alias(choice('if', 'initial'), $.identifier),

    // `G.idle[a]`, `all[a]` and `F == v` cannot be read with a keyword.
    _keyword_reference: ($) =>
      choice(
        seq(field('part', alias($._operator_name, $.name)), $._members, optional(onPath($))),
        seq(field('part', alias($._binder_name, $.name)), onPath($)),
      ),
    _operator_reference: ($) => field('part', alias($._operator_name, $.name)),
    _operator_name: ($) => unreserved($, 'F', 'G'),
    _binder_name: ($) => unreserved($, 'forall', 'exists', 'all', 'any'),

    string: () => /"[^"\r\n]*"/,

    ...rules,
  },
});
