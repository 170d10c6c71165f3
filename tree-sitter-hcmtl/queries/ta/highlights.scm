; Where two patterns match, the later one counts.
(identifier) @variable

(number) @number

((reference
  .
  part: (name
    base: (identifier) @boolean
    !indices)
  .)
  (#any-of? @boolean "true" "false"))

(comment) @comment @spell

(doc_comment) @comment.documentation @spell

(const_declaration
  name: (identifier) @constant)

(set_declaration
  name: (identifier) @type)

(binding
  set: (identifier) @type)

[
  "("
  ")"
  "["
  "]"
  "{"
  "}"
] @punctuation.bracket

[
  ","
  ";"
  ":"
  "."
] @punctuation.delimiter

[
  "="
  ".."
  "-"
] @operator

(arithmetic
  operator: _ @operator)

(comparison
  operator: _ @operator)

(negation
  operator: _ @operator)

(conjunction
  operator: _ @operator)

(disjunction
  operator: _ @operator)

[
  "if"
  "then"
  "else"
] @keyword.conditional

[
  "in"
  "where"
] @keyword.repeat

[
  "->"
  "→"
] @operator

"for" @keyword.repeat

(modifier) @keyword.modifier

[
  "const"
  "set"
  "semantics"
  "clock"
  "prop"
  "var"
  "state"
  "process"
  "invariant"
  "on"
  "sync"
  "when"
  "do"
  "reset"
] @keyword

"any" @constant.builtin

(semantics_declaration
  choice: _ @constant.builtin)

(var_declaration
  domain: (identifier) @type)

(var_declaration
  domain: (identifier) @type.builtin
  (#eq? @type.builtin "bool"))

(process_declaration
  name: (name
    base: (identifier) @module))

(state_declaration
  name: (name
    base: (identifier) @label))

(edge_declaration
  (name
    base: (identifier) @label))

(prop_declaration
  (name
    base: (identifier) @property))

(labels
  (name
    base: (identifier) @property))

(sync
  action: (name
    base: (identifier) @function))

(reference
  part: (name
    base: (identifier) @module)
  part: (name
    base: (identifier) @label))

; Only the language server knows whether a name of the user's own hides one of these.
(reference
  .
  part: (name
    base: (identifier) @function.builtin
    indices: (_))
  .
  (#any-of? @function.builtin
    "min" "max" "abs" "div" "pow" "bit" "bitand" "bitor" "bitxor" "shl" "shr"))
