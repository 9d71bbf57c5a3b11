local M = {}

local function check_java()
  local client = vim.lsp.get_clients({ name = 'tom_lsp' })[1]
  local answer = client and client:request_sync('tom/javaStatus', {}, 2000)
  if not (answer and answer.result) then
    vim.health.info('Open a Tom file to see whether jdtls or javac checks its Java.')
  elseif answer.result.engine == 'jdtls' then
    vim.health.ok(answer.result.message)
  else
    vim.health.info(answer.result.message)
  end
end

function M.check()
  vim.health.start('Language server')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('Neovim 0.11 or later is needed')
  end
  if vim.fn.executable('tom-lsp') == 1 then
    local version = vim.trim(vim.fn.system({ 'tom-lsp', '--version' }))
    vim.health.ok(('%s at %s'):format(version, vim.fn.exepath('tom-lsp')))
  else
    vim.health.error('`tom-lsp` is not on PATH', 'Run `cargo install --locked --path .` in the repository.')
  end

  vim.health.start('Java (optional)')
  check_java()

  vim.health.start('Tree-sitter (optional)')
  for _, language in ipairs({ 'tom', 'java' }) do
    if require('tom.parser').has(language) and vim.treesitter.query.get(language, 'highlights') then
      vim.health.ok(('the %s parser and its queries are installed'):format(language))
    else
      vim.health.warn(('the %s parser or its queries are missing'):format(language), 'Run :TomInstallParser.')
    end
  end
end

return M
