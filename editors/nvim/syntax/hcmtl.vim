" Specifications, without tree-sitter. A word is a keyword only where it could not be a name.

if exists("b:current_syntax")
  finish
endif

runtime! syntax/hcmtl_common.vim

syntax match hcmtlKeyword /\<model\ze\s*"/
syntax match hcmtlKeyword "\<bound\>\ze\s*\%(\k\|(\)"
syntax match hcmtlKeyword "\<runs\ze\s\+\%(full\|any\)\>" nextgroup=hcmtlChoice skipwhite
syntax match hcmtlChoice "\k\+" contained
syntax match hcmtlKeyword "\<\%(def\|property\)\ze\s\+\k" nextgroup=hcmtlName skipwhite
syntax match hcmtlName "\k\+" contained

syntax match hcmtlControl "\<\%(all\|any\)\ze\s\+\k\+\s\+in\>"
syntax match hcmtlControl "\<\%(forall\|exists\)\>\|[∀∃]" nextgroup=hcmtlBinders skipwhite
syntax match hcmtlBinders "\k\+\%(\s*,\s*\k\+\)*" contained
syntax match hcmtlPath "\[\s*\zs\K\k*\ze\s*\]"
syntax match hcmtlBuiltin "\<\%(alive\|event\)\ze\s*\["
syntax match hcmtlControl "\<initial\ze\s\+\%(\%(U\|R\|in\|where\|bound\|then\|else\)\>\)\@!\K"
syntax match hcmtlTemporal "\<[FGUR]\>\%(\s*\%([],)};:=]\|!=\)\)\@!"
syntax match hcmtlConstant "\<inf\ze\s*)\|∞"

highlight default link hcmtlChoice Constant
highlight default link hcmtlName Function
highlight default link hcmtlBinders hcmtlPath
highlight default link hcmtlPath Identifier
highlight default link hcmtlTemporal Keyword

let b:current_syntax = "hcmtl"
