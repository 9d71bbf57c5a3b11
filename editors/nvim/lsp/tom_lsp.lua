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

---@type vim.lsp.Config
return {
  cmd = { 'tom-lsp' },
  filetypes = { 'tom', 'gom', 'rew', 'java' },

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
    if vim.bo[buffer].filetype == 'rew' then
      require('tom.rules').attach(client, buffer)
    else
      require('tom.run').attach(buffer)
    end
    keep_lenses_fresh(buffer)
  end,
}
