---@param command lsp.Command
---@param context table
local function on_lens(command, context)
  require('tom.run').lens(command, context)
end

---Neovim shows lenses only when it is told to.
---@param buffer integer
local function keep_lenses_fresh(buffer)
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ 'BufEnter', 'TextChanged', 'InsertLeave' }, {
    group = vim.api.nvim_create_augroup('tom.lenses.' .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

---Lets an accepted item bring its import and its stops, which plain `omnifunc` leaves out.
---@param client vim.lsp.Client
---@param buffer integer
local function complete_in_full(client, buffer)
  vim.lsp.completion.enable(true, client.id, buffer)
  -- By default a lone item gets no menu, and so cannot be accepted.
  if not vim.api.nvim_get_option_info2('completeopt', { scope = 'global' }).was_set then
    vim.bo[buffer].completeopt = 'menuone,popup'
  end
end

---@type vim.lsp.Config
return {
  cmd = { 'tom-lsp' },
  filetypes = { 'tom', 'gom', 'rew', 'java' },

  -- Neovim can apply such edits, and does not say so. A class needs them to take its file along.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },

  root_dir = function(buffer, attach)
    local detect = require('tom.detect')
    if vim.bo[buffer].filetype ~= 'java' or detect.has_island(buffer) or detect.uses_tom(buffer) then
      -- Without a root, the server looks for the project around the file itself.
      attach(vim.fs.root(buffer, { 'tom.toml', '.git' }))
    end
  end,

  commands = {
    ['tom.run'] = on_lens,
    ['tom.test'] = on_lens,
    ['tom.debug'] = on_lens,
    ['tom.applyEdit'] = on_lens,
    ['tom.showTrace'] = function(command, context)
      require('tom.rules').show_trace(command, context)
    end,
  },

  handlers = {
    ['textDocument/rename'] = function(problem, edit, context)
      require('tom.rename').apply(problem, edit, context)
    end,
  },

  on_attach = function(client, buffer)
    vim.api.nvim_buf_create_user_command(buffer, 'TomExplain', function()
      require('tom.explain').show(client)
    end, { desc = 'Show how the sorts of the rule at the cursor are inferred' })
    complete_in_full(client, buffer)
    if vim.bo[buffer].filetype == 'rew' then
      require('tom.rules').attach(client, buffer)
    else
      require('tom.run').attach(buffer)
    end
    keep_lenses_fresh(buffer)
  end,
}
