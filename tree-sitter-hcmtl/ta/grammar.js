/** @file Timed automata and networks of them: `.ta` files. */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

import { commaSeparated, comparing, conflicts, extras, rules, unreserved } from '../common/rules.js';

const MODIFIERS = ['initial', 'final', 'urgent', 'committed'];
const DECLARATION_KEYWORDS = ['const', 'set', 'semantics', 'clock', 'prop', 'var', 'state', 'for', 'process'];

export default grammar({
  name: 'ta',
  word: ($) => $.identifier,
  extras,
  conflicts,

  rules: {
    source_file: ($) => repeat($._declaration),

    _declaration: ($) =>
      choice(
        $.const_declaration,
        $.set_declaration,
        $.semantics_declaration,
        $.clock_declaration,
        $.prop_declaration,
        $.var_declaration,
        $.state_declaration,
        $.edge_declaration,
        $.for_declaration,
        $.process_declaration,
      ),

    semantics_declaration: () => seq('semantics', field('choice', choice('interval', 'point')), ';'),

    clock_declaration: ($) => seq('clock', commaSeparated($.name), ';'),

    prop_declaration: ($) => seq('prop', commaSeparated($.name), ';'),

    var_declaration: ($) =>
      seq(
        'var',
        field('name', alias($._array_name, $.name)),
        ':',
        field('domain', $._set),
        '=',
        choice('any', field('value', $._expression)),
        ';',
      ),

    _array_name: ($) => seq(field('base', $.identifier), optional(field('indices', alias($._dimensions, $.indices)))),

    _dimensions: ($) => seq('(', commaSeparated(choice($._value, $.range, $.enumeration)), ')'),

    state_declaration: ($) =>
      seq(
        repeat(field('modifier', $.modifier)),
        'state',
        field('name', $.name),
        optional(field('labels', $.labels)),
        optional(field('invariant', $.invariant)),
        ';',
      ),

    modifier: () => choice(...MODIFIERS),

    labels: ($) => seq('{', optional(commaSeparated($.name)), '}'),

    invariant: ($) => seq('invariant', field('condition', $._expression)),

    edge_declaration: ($) =>
      seq(
        field('source', choice($.name, alias($._keyword_name, $.name))),
        choice('->', '→'),
        field('target', $.name),
        optional(field('event', $.event)),
        optional(field('sync', $.sync)),
        optional(field('guard', $.guard)),
        optional(field('assignments', $.assignments)),
        optional(field('resets', $.resets)),
        ';',
      ),

    // `initial -> final;` is an edge between two well-named states.
    _keyword_name: ($) => seq(unreserved($, ...MODIFIERS, ...DECLARATION_KEYWORDS), optional(field('indices', $.indices))),

    event: ($) => seq('on', field('labels', $.labels)),

    sync: ($) => seq('sync', field('action', $.name)),

    guard: ($) => seq('when', field('condition', $._expression)),

    assignments: ($) => seq('do', commaSeparated($.assignment)),

    assignment: ($) => seq(field('target', $.name), '=', field('value', $._expression)),

    resets: ($) => seq('reset', commaSeparated($.name)),

    for_declaration: ($) => seq('for', field('binders', $.binders), field('body', $.block)),

    process_declaration: ($) => seq('process', field('name', $.name), field('body', $.block)),

    block: ($) => seq('{', repeat($._declaration), '}'),

    // `true` and `false` are names to this grammar, because `do n = true` may assign a symbol of the model's own.
    _expression: ($) => choice($._value, $.comparison, $.negation, $.conjunction, $.disjunction),

    _value: ($) => choice($.number, $.reference, $.parenthesized, $.minus, $.arithmetic, $.conditional),

    comparison: ($) => seq(field('left', $._value), comparing($)),

    reference: ($) => seq(field('part', $._first_part), optional($._members)),

    _opener_as_name: ($) => alias('if', $.identifier),

    ...rules,
  },
});
