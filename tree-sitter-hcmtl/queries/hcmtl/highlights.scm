; Where two patterns match, the later one counts.
(identifier) @variable

(number) @number

(boolean) @boolean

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
  "{"
  "}"
] @punctuation.bracket

[
  ","
  ";"
  ":"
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
  "["
  "]"
] @punctuation.bracket

"." @punctuation.delimiter

(string) @string.special.path

(infinity) @constant.builtin

"initial" @keyword.operator

"model" @keyword.import

[
  "def"
  "property"
] @keyword.function

[
  "const"
  "set"
  "bound"
  "runs"
] @keyword

(runs_declaration
  choice: _ @constant.builtin)

(def_declaration
  name: (identifier) @function)

(property_declaration
  name: (identifier) @function)

(parameters
  (identifier) @variable.parameter)

(quantified
  operator: _ @keyword)

(quantified
  path: (identifier) @variable.parameter)

(fold
  operator: _ @keyword.repeat)

(temporal
  operator: _ @keyword.operator)

(until
  operator: _ @keyword.operator)

(negation
  operator: _ @operator)

(implication
  operator: _ @operator)

(equivalence
  operator: _ @operator)

; Without a path, a name with brackets is the call of a `def`.
(reference
  part: (name
    base: (identifier) @function.call
    indices: (_))
  !path)

(reference
  part: (name
    base: (identifier) @property)
  path: (identifier) @variable.parameter)

(reference
  .
  part: (name
    base: (identifier) @variable.builtin)
  .
  path: (identifier)
  (#any-of? @variable.builtin "alive" "event"))

; Only the language server knows whether a name of the user's own hides one of these.
(reference
  !path
  .
  part: (name
    base: (identifier) @function.builtin
    indices: (_))
  .
  (#any-of? @function.builtin
    "min" "max" "abs" "div" "pow" "bit" "bitand" "bitor" "bitxor" "shl" "shr"))
