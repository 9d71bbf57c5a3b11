local M = {}

---Shows the derivation of the rule at the cursor in a new window.
---@param client vim.lsp.Client
function M.show(client)
  client:request('tom/explain', vim.lsp.util.make_position_params(0, client.offset_encoding), function(failure, text)
    if not text then
      vim.notify(failure and failure.message or 'Put the cursor in a Tom rule to explain it.', vim.log.levels.WARN)
      return
    end
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
    vim.bo[buffer].modifiable = false
    vim.bo[buffer].bufhidden = 'wipe'
    vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer })
    vim.wo[vim.api.nvim_open_win(buffer, true, { split = 'below' })].wrap = false
  end)
end

return M
