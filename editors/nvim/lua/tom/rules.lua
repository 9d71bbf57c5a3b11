-- What only a rule file has: traces, and the systems side by side.
local M = {}

local explain = require('tom.explain')

---@param command lsp.Command
---@param context table
function M.show_trace(command, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  explain.ask(client, 'tom/trace', command.arguments[1], 'This `eval` cannot be run.')
end

---@param client vim.lsp.Client
---@param buffer integer
local function compare(client, buffer)
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  explain.ask(client, 'tom/compareSystems', params, 'This is no rule file.', function(report)
    local function refresh()
      client:request('tom/compareSystems', params, function(_, text)
        if text and vim.api.nvim_buf_is_valid(report) then
          explain.fill(report, text)
        end
      end, buffer)
    end
    vim.api.nvim_buf_attach(buffer, false, {
      on_lines = function()
        vim.schedule(refresh)
        -- Returning true detaches this function.
        return not vim.api.nvim_buf_is_valid(report)
      end,
    })
  end)
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'TomCompare', function()
    compare(client, buffer)
  end, { desc = 'Show what each type system says of this file' })
end

return M
