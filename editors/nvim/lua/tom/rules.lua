-- What only a rule file has: the results of its evals, and the systems side by side.
local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'TomCompare', function()
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    require('tom.explain').ask(client, 'tom/compareSystems', params, 'This is no rule file.')
  end, { desc = 'Show what each type system says of this file' })

  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  local group = vim.api.nvim_create_augroup('tom.rules.' .. buffer, {})
  vim.api.nvim_create_autocmd({ 'BufEnter', 'TextChanged', 'InsertLeave' }, {
    group = group,
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

return M
