-- The server's program, and what to do without it.
local M = {}

M.REMEDY = 'Run `cargo install --locked --path .` in the tom-lsp repository, and put `~/.cargo/bin` on PATH.'

---@return string? program nil if the user starts the server by a function
function M.program()
  local command = vim.lsp.config.tom_lsp.cmd
  return type(command) == 'table' and command[1] or nil
end

function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(('Tom: cannot find `%s`. %s'):format(program, M.REMEDY), vim.log.levels.WARN)
  end
end

return M
