-- What only a rule file has: the systems side by side.
local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'TomCompare', function()
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    require('tom.explain').ask(client, 'tom/compareSystems', params, 'This is no rule file.')
  end, { desc = 'Show what each type system says of this file' })
end

return M
