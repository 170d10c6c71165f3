[
  (block)
  (const_declaration)
  (set_declaration)
  (clock_declaration)
  (prop_declaration)
  (var_declaration)
  (state_declaration)
  (edge_declaration)
  (parenthesized)
  (enumeration)
  (table)
  (labels)
] @indent.begin

(parenthesized
  ")" @indent.branch)

(table
  "]" @indent.branch)

"}" @indent.branch

(block
  "}" @indent.end)

";" @indent.end

(comment) @indent.auto
