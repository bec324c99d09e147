if exists("b:current_syntax")
  finish
endif

syntax match jsgfHeader /^#JSGF[^;]*/
syntax match jsgfKeyword /\v^\s*grammar\ze\s+[^ ;]+\s*;|<import\ze\s*\<[^>]*\>\s*;|<public\ze\s*\<[^>]*\>\s*%(\=|$)/
syntax match jsgfOperator /[=|*+]/
syntax match jsgfRule /<[^<> \t]\+>/
syntax match jsgfHead /<[^<> \t]\+>\ze\s*=/
syntax match jsgfSpecial /<NULL>\|<VOID>/
syntax match jsgfWeight +\v/\s*[0-9.]{1,}%([eE]-?\d{1,})?f?\s*/+
syntax region jsgfString start=/"/ skip=/\\./ end=/"\|$/
syntax region jsgfTag start=/{/ skip=/\\./ end=/}/
syntax match jsgfComment +//.*+ contains=@Spell
syntax region jsgfComment start=+/\*+ end=+\*/+ contains=@Spell
syntax sync minlines=200

highlight default link jsgfHeader PreProc
highlight default link jsgfKeyword Keyword
highlight default link jsgfOperator Statement
highlight default link jsgfRule Type
highlight default link jsgfHead Function
highlight default link jsgfSpecial Constant
highlight default link jsgfWeight Number
highlight default link jsgfString String
highlight default link jsgfTag Special
highlight default link jsgfComment Comment

let b:current_syntax = "jsgf"
