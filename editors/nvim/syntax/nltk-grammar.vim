if exists("b:current_syntax")
  finish
endif

" Where two items match at one place, the later wins.
syntax match nltkSymbol /\v%([^ \t'"‘“[\]|#\\/→-]|-\>@!)+%('+\ze%(\s|$))?/
syntax match nltkHead /\v^\s*%([^ \t'"‘“[\]|#\\/→-]|-\>@!)+'*\ze%([[/][^#]{-})?\s*%(-\>|→)/
syntax match nltkOperator /->\|→\||\|\\$/
syntax match nltkDirective /^\s*%\s*start\>/
syntax match nltkVariable /[?@]\w\+/
syntax match nltkTerminal /\v"%(\\"%([^"|]*")@=|[^"])*"?|'%(\\'%([^'|]*')@=|[^'])*'?|‘[^’]*’?|“[^”]*”?/
syntax region nltkFeatures start=/\[/ end=/\]\|$/ contains=nltkFeatures,nltkVariable,nltkTerminal
syntax match nltkProbability /\v\[\s*[0-9.]+%([eE][-+]?\d+)?\s*\]/
syntax match nltkComment /#.*/ contains=@Spell

highlight default link nltkSymbol Type
highlight default link nltkHead Function
highlight default link nltkOperator Statement
highlight default link nltkDirective PreProc
highlight default link nltkVariable Identifier
highlight default link nltkTerminal String
highlight default link nltkFeatures Special
highlight default link nltkProbability Number
highlight default link nltkComment Comment

let b:current_syntax = "nltk-grammar"
