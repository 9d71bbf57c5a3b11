if vim.b.current_syntax then
  return
end

vim.cmd([[
  runtime! syntax/tom.lua
  syntax keyword tomKeyword module imports syntax atom binds inner outer neutral
  syntax match gomSort "^\s*\zs\w\+\ze\s*=[^=]"
  highlight default link gomSort Type
]])

vim.b.current_syntax = 'gom'
