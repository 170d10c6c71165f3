" What the two languages share. It is included by both, and is not a file type.

syntax match hcmtlOperator "<->\|->\|\.\.\|[-+*/%<>=!&|∧∨¬→↔≤≥≠]"
syntax match hcmtlNumber "\<\%(0[xX]\x\+\|\d\+\%(\.\d\+\)\?\)\>"
syntax keyword hcmtlBoolean true false
syntax match hcmtlKeyword "\<\%(const\|set\)\ze\s\+\k"
syntax match hcmtlControl "\<\%(in\|where\)\>\ze\s*\%(\k\|[{(!¬]\|->\@!\|$\)"
syntax match hcmtlControl "\<if\>\ze\s*\%([!¬]=\@!\|\%(\%(do\|reset\|where\|in\|then\|when\|invariant\)\>\)\@!\k\|$\|[(-][^;]*\<then\>\s*\%(\k\|[(-]\|$\)\)"
syntax match hcmtlControl "\%(\%(\k\|[])]\|^\)\s*\)\@80<=\<\%(then\|else\)\>\ze\s*\%(\%(do\|reset\|when\|invariant\)\>\)\@!\%(\k\|(\|->\@!\|$\)"
syntax match hcmtlBuiltin "\<\%(min\|max\|abs\|div\|pow\|bit\|bitand\|bitor\|bitxor\|shl\|shr\)\ze\s*("
syntax region hcmtlString start=+"+ end=+"\|$+
syntax match hcmtlComment "//.*" contains=@Spell
syntax match hcmtlDocumentation "///.*" contains=@Spell
syntax region hcmtlComment start="/\*" end="\*/" contains=@Spell
syntax sync minlines=200

highlight default link hcmtlOperator Operator
highlight default link hcmtlNumber Number
highlight default link hcmtlBoolean Boolean
highlight default link hcmtlKeyword Keyword
highlight default link hcmtlControl Conditional
highlight default link hcmtlConstant Constant
highlight default link hcmtlBuiltin Special
highlight default link hcmtlString String
highlight default link hcmtlComment Comment
highlight default link hcmtlDocumentation SpecialComment
