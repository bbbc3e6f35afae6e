" Programs and scripts of pram-vm. Other tools use .ops too, so a known type is left alone.
autocmd BufNewFile,BufRead *.pram setfiletype pram
autocmd BufNewFile,BufRead *.ops setfiletype pramops
