[
  (def_declaration)
  (property_declaration)
  (const_declaration)
  (set_declaration)
  (parenthesized)
  (comment)
] @fold
