local M = {}

---@param buffer integer
---@param text string
function M.fill(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

---Shows the text that a request is answered with in a new window, and then calls `on_shown` with its buffer.
---@param client vim.lsp.Client
---@param method string
---@param params table
---@param if_empty string
---@param on_shown? fun(buffer: integer)
function M.ask(client, method, params, if_empty, on_shown)
  client:request(method, params, function(failure, text)
    if not text then
      vim.notify(failure and failure.message or if_empty, vim.log.levels.WARN)
      return
    end
    local buffer = vim.api.nvim_create_buf(false, true)
    M.fill(buffer, text)
    vim.bo[buffer].bufhidden = 'wipe'
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer })
    vim.wo[vim.api.nvim_open_win(buffer, true, { split = 'below' })].wrap = false
    for group, pattern in pairs({ DiagnosticOk = '✓', DiagnosticError = '✗', Search = '⟦[^⟧]*⟧' }) do
      vim.fn.matchadd(group, pattern)
    end
    if on_shown then
      on_shown(buffer)
    end
  end)
end

---Shows the derivation of the rule at the cursor.
---@param client vim.lsp.Client
function M.show(client)
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  M.ask(client, 'tom/explain', place, 'Put the cursor in a Tom rule to explain it.')
end

return M
