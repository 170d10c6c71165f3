// Reads a generated parse table, through the header that was generated with it.
// Tree-sitter's own API shows a table's shifts, but not its reductions.

#include "tree_sitter/parser.h"

// Matches `RawAction` in table.rs.
typedef struct {
  enum { ACTION_NONE, ACTION_SHIFT, ACTION_REDUCE } kind;
  uint16_t target;
  uint16_t child_count;
} Action;

// For a terminal, an index into `parse_actions`; for any other symbol, a state. 0 if the table has no entry.
static uint16_t entry(const TSLanguage *language, TSStateId state, TSSymbol symbol) {
  if (state >= language->state_count || symbol >= language->symbol_count) return 0;
  if (state < language->large_state_count) return language->parse_table[state * language->symbol_count + symbol];

  // A sparse row is a count of groups, and then for each group: a value, a count of symbols, and those symbols.
  const uint16_t *row = language->small_parse_table + language->small_parse_table_map[state - language->large_state_count];
  const uint16_t *group = row + 1;
  for (uint16_t left = row[0]; left > 0; left--, group += 2 + group[1]) {
    for (uint16_t i = 0; i < group[1]; i++) {
      if (group[2 + i] == symbol) return group[0];
    }
  }
  return 0;
}

uint16_t tree_sitter_hcmtl_terminal_count(const TSLanguage *language) { return (uint16_t)language->token_count; }

// Where the grammar has a conflict there are several, and `skipped` says how many to pass over.
Action tree_sitter_hcmtl_action(const TSLanguage *language, TSStateId state, TSSymbol symbol, uint8_t skipped) {
  uint16_t value = entry(language, state, symbol);
  if (value != 0 && symbol >= language->token_count) return (Action){skipped ? ACTION_NONE : ACTION_SHIFT, value, 0};

  const TSParseActionEntry *actions = language->parse_actions + value;
  for (uint8_t i = 1; i <= actions->entry.count; i++) {
    TSParseAction action = actions[i].action;
    if (action.type == TSParseActionTypeReduce && skipped-- == 0) {
      return (Action){ACTION_REDUCE, action.reduce.symbol, action.reduce.child_count};
    }
    if (action.type == TSParseActionTypeShift && !action.shift.extra && !action.shift.repetition && skipped-- == 0) {
      return (Action){ACTION_SHIFT, action.shift.state, 0};
    }
  }
  return (Action){ACTION_NONE, 0, 0};
}
