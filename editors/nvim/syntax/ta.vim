" Models, without tree-sitter. A word is a keyword only where it could not be a name.

if exists("b:current_syntax")
  finish
endif

runtime! syntax/hcmtl_common.vim

syntax match hcmtlKeyword "\<semantics\ze\s\+\%(interval\|point\)\>" nextgroup=hcmtlChoice skipwhite
syntax match hcmtlChoice "\k\+" contained
syntax match hcmtlKeyword "\<\%(clock\|prop\|var\)\ze\s\+\k"
syntax match hcmtlKeyword "\<\%(initial\|final\|urgent\|committed\)\ze\s\+\%(initial\|final\|urgent\|committed\|state\)\>"
syntax match hcmtlKeyword "\<\%(state\|process\)\ze\s\+\k" nextgroup=hcmtlState skipwhite
syntax match hcmtlState "\k\+" contained
syntax match hcmtlOperator "->\|→" nextgroup=hcmtlState skipwhite
syntax match hcmtlSource "\<\K\k*\ze\s*\%((\%([^()]\|([^()]*)\)*)\s*\)\?\%(->\|→\)"

syntax match hcmtlControl "\<for\ze\s\+\k"
syntax match hcmtlControl "\<\%(invariant\|when\|reset\|sync\|do\)\>\ze\s*\%(\k\|[(!¬]\|->\@!\|$\)"
syntax match hcmtlControl "\<on\ze\s*{"
syntax match hcmtlConstant "\<any\ze\s*;"
syntax match hcmtlType "\<bool\ze\s*==\@!"

highlight default link hcmtlChoice Constant
highlight default link hcmtlType Type
highlight default link hcmtlSource hcmtlState
highlight default link hcmtlState Identifier

let b:current_syntax = "ta"
