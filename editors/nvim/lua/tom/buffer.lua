-- The options and highlighting of a Tom or Gom buffer.
local M = {}

function M.set_up()
  vim.bo.commentstring = '// %s'
  vim.bo.comments = 's1:/*,mb:*,ex:*/,://'
  vim.bo.autoindent = true
  vim.bo.smartindent = true
  vim.b.undo_ftplugin = 'setlocal commentstring< comments< autoindent< smartindent< | lua vim.treesitter.stop()'

  local parser = require('tom.parser')
  if parser.has('tom') then
    vim.treesitter.start()
    -- Without a Java parser, the pattern-based highlighting still colours the Java.
    if not parser.has('java') then
      vim.bo.syntax = 'ON'
    end
  end
end

return M
