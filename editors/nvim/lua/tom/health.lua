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
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  local server = require('tom.server')
  local program = server.program() or 'tom-lsp'
  if vim.fn.executable(program) == 1 then
    local version = vim.trim(vim.fn.system({ program, '--version' }))
    vim.health.ok(('%s at %s'):format(version, vim.fn.exepath(program)))
  else
    vim.health.error(('cannot find `%s`'):format(program), server.REMEDY)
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
