" Vim syntax for programs of pram-vm (.pram).
if exists('b:current_syntax')
  finish
endif

syntax keyword pramKeywordDeclaration claim const local param shared var
syntax keyword pramKeywordDeclaration model nextgroup=pramModel skipwhite
syntax keyword pramKeywordRoutine op proc scenario invariant view nextgroup=pramName skipwhite
syntax keyword pramKeywordRoutine init
syntax keyword pramKeywordInclude use as
syntax keyword pramKeywordControl par repeat while upto if else break return end
syntax keyword pramKeywordCheck require assert
syntax keyword pramKeywordOperator and or not

" These words are free as names, so they count only where they have their meaning.
syntax match pramKeywordBlock /\v^\s*\zs%(inline|switch|case)\ze\s+%([[:alnum:]_(']|-[^=])/
syntax match pramMnemonic /\v^\s*\zs%(add|sub|mul|div|mod|xor|shl|shr|min|max|eq|ne|lt|le|gt|ge|neg|abs|log2|popcount|mov|read|write|random|slice|leave|emit|node|arrow|edge)\ze%(\s+[[:alnum:]_"]|\s*%(#|$))/
syntax match pramBuiltin /\v\.@1<!<%(abs|len|log|log2|logstar|max|min|polylog|popcount|pow2ceil|random|root|xor)\ze\(/
syntax match pramMeasure /\v%(^\s*claim>.*[:,]\s*|^\s*claim\s+)@<=<%(time|processors|work|operations|space)>\ze\s+[[:alnum:]_(]/
syntax match pramModel /\v<%(erew|crew|common|arbitrary|priority|sum|max|min)>/ contained
syntax match pramName /\h\w*/ contained

syntax match pramNumber /\v<%(0[xX]\x+|\d+)>/
syntax match pramEscape /\v\\%(\o{1,3}|x\x{1,2}|u\x{4}|U\x{8}|.)/ contained
syntax match pramShown /{{\|{[^{}"]*}/ contained
syntax region pramCharacter start=/'/ skip=/\\./ end=/'/ oneline contains=pramEscape
syntax region pramString start=/"/ skip=/\\./ end=/"/ oneline contains=pramEscape,pramShown
syntax keyword pramTodo TODO FIXME contained
syntax match pramComment /#.*/ contains=pramTodo,@Spell

highlight default link pramKeywordDeclaration Type
highlight default link pramKeywordRoutine Keyword
highlight default link pramKeywordInclude Include
highlight default link pramKeywordControl Statement
highlight default link pramKeywordCheck Exception
highlight default link pramKeywordOperator Operator
highlight default link pramKeywordBlock Statement
highlight default link pramMnemonic Special
highlight default link pramBuiltin Function
highlight default link pramMeasure Special
highlight default link pramModel Constant
highlight default link pramName Function
highlight default link pramNumber Number
highlight default link pramEscape SpecialChar
highlight default link pramShown SpecialChar
highlight default link pramCharacter Character
highlight default link pramString String
highlight default link pramTodo Todo
highlight default link pramComment Comment

let b:current_syntax = 'pram'
