[
  (for_declaration)
  (process_declaration)
  (state_declaration)
  (edge_declaration)
  (const_declaration)
  (set_declaration)
  (comment)
] @fold
