if exists("b:current_syntax")
  finish
endif

runtime! syntax/nltk-grammar.vim

syntax region transferTemplate matchgroup=nltkOperator start=/=>/ end=/$/ contains=transferSlot,nltkTerminal,nltkComment
syntax match transferSlot /{[^{}]*}/ contained

highlight default link transferSlot Identifier

let b:current_syntax = "gramls-transfer"
