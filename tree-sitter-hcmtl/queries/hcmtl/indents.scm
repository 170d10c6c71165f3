[
  (const_declaration)
  (set_declaration)
  (def_declaration)
  (property_declaration)
  (parenthesized)
  (enumeration)
  (table)
] @indent.begin

(parenthesized
  ")" @indent.branch)

(table
  "]" @indent.branch)

"}" @indent.branch

";" @indent.end

(comment) @indent.auto
