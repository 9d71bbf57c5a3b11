-- Highlighting by patterns, for when the tree-sitter parser is not installed.
if vim.b.current_syntax then
  return
end

vim.cmd([[
  runtime! syntax/java.vim
  syntax clear javaError
  syntax match tomKeyword "%\(match\|include\|gom\|strategy\|typeterm\|op\|oplist\|oparray\)\>" containedin=@tomHosts
  syntax match tomKeyword "%\(transformation\|tracelink\|resolve\)\>" containedin=@tomHosts
  syntax match tomKeyword "\<visit\ze\s\+\w\+\s*{" containedin=@tomHosts
  syntax match tomBackquote "`\w*" containedin=@tomHosts
  syntax region tomTemplate start="%\[" end="\]%" containedin=@tomHosts
  syntax cluster tomHosts contains=javaParenT.*,javaBlock.*
  highlight default link tomKeyword Keyword
  highlight default link tomBackquote Special
  highlight default link tomTemplate String
]])

vim.b.current_syntax = 'tom'
