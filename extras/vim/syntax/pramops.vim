" Vim syntax for scripts of pram-vm (.ops).
if exists('b:current_syntax')
  finish
endif

syntax match pramopsCall /^\s*\zs\h\w*/
syntax match pramopsNumber /\v[-+]?<%(0[xX]\x+|\d+)>/
syntax match pramopsArrow /=>/
syntax match pramopsFile /\v\@%(fasta:|numbers:|edges:|weights:|bytes:)?%("[^"]*"|[^[:space:],)]+)/
syntax match pramopsEscape /\v\\%(\o{1,3}|x\x{1,2}|u\x{4}|U\x{8}|.)/ contained
syntax region pramopsCharacter start=/'/ skip=/\\./ end=/'/ oneline contains=pramopsEscape
syntax region pramopsString start=/"/ skip=/\\./ end=/"/ oneline contains=pramopsEscape
syntax match pramopsComment /#.*/ contains=@Spell

highlight default link pramopsCall Function
highlight default link pramopsNumber Number
highlight default link pramopsArrow Operator
highlight default link pramopsFile Include
highlight default link pramopsEscape SpecialChar
highlight default link pramopsCharacter Character
highlight default link pramopsString String
highlight default link pramopsComment Comment

let b:current_syntax = 'pramops'
