if vim.b.current_syntax then
  return
end

vim.cmd([[
  syntax keyword rewKeyword system import type con fun def rule eval let let_m let_pm let_p in forall
  syntax keyword rewConstant stk _
  syntax match rewVariable "\<\u\w*"
  syntax match rewTypeVariable "'\w\+"
  syntax match rewNumber "-\=\<\d\+\>"
  syntax region rewString start=+"+ skip=+\\.+ end=+"\|$+
  syntax match rewComment "//.*"
  syntax region rewComment start="/\*" end="\*/"
  highlight default link rewKeyword Keyword
  highlight default link rewConstant Constant
  highlight default link rewVariable Identifier
  highlight default link rewTypeVariable Type
  highlight default link rewNumber Number
  highlight default link rewString String
  highlight default link rewComment Comment
]])

vim.b.current_syntax = 'rew'
