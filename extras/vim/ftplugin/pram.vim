" Settings for programs of pram-vm. After :make, the quickfix list holds the compiler's errors.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:# commentstring=#\ %s suffixesadd=.pram
setlocal makeprg=pram-vm\ check\ %:S errorformat=%f:%l:%c:\ %t%*[a-z]:\ %m,%-G%.%#
let b:undo_ftplugin = 'setlocal comments< commentstring< suffixesadd< makeprg< errorformat<'
