if exists("b:current_syntax")
  finish
endif

syntax match conlluComment /^#.*/
syntax match conlluId /^[0-9.-]\+\t/ nextgroup=conlluForm
syntax match conlluForm /[^\t]*\t/ contained nextgroup=conlluLemma
syntax match conlluLemma /[^\t]*\t/ contained nextgroup=conlluTag
syntax match conlluTag /[^\t]*\t/ contained nextgroup=conlluFeatures
syntax match conlluFeatures /[^\t]*\t[^\t]*\t/ contained nextgroup=conlluHead
syntax match conlluHead /[^\t]*\t/ contained nextgroup=conlluRelation
syntax match conlluRelation /[^\t]*/ contained

highlight default link conlluComment Comment
highlight default link conlluId Number
highlight default link conlluForm String
highlight default link conlluTag Type
highlight default link conlluHead Number
highlight default link conlluRelation Function

let b:current_syntax = "conllu"
