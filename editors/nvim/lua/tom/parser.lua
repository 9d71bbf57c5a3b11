-- Builds the tree-sitter parsers into Neovim's data folder.
local M = {}

local here = vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2))
local repository = vim.fs.normalize(vim.fs.joinpath(vim.fs.dirname(here), '../../../..'))
local site = vim.fs.joinpath(vim.fn.stdpath('data'), 'site')

---@param language string
---@return boolean
function M.has(language)
  local ok, is_loaded = pcall(vim.treesitter.language.add, language)
  return ok and is_loaded == true
end

---@param command string[]
---@return string output
local function run(command)
  if vim.fn.executable(command[1]) == 0 then
    error(('`%s` is needed, and is not on PATH'):format(command[1]), 0)
  end
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    error(('`%s` failed:\n%s'):format(command[1], result.stderr), 0)
  end
  return result.stdout
end

---@param language string
---@param grammar string the folder that holds `src` and `queries`
local function build(language, grammar)
  local sources, queries = vim.fs.joinpath(grammar, 'src'), vim.fs.joinpath(site, 'queries', language)
  if not vim.uv.fs_stat(sources) then
    error(('%s is missing: install the whole repository, not only editors/nvim'):format(sources), 0)
  end
  vim.fn.mkdir(vim.fs.joinpath(site, 'parser'), 'p')
  vim.fn.mkdir(queries, 'p')
  local library = vim.fs.joinpath(site, 'parser', language .. '.so')
  local command = { vim.env.CC or 'cc', '-shared', '-fPIC', '-O2', '-I', sources, '-o', library .. '.new' }
  for name in vim.fs.dir(sources) do
    vim.list_extend(command, name:find('%.c$') and { vim.fs.joinpath(sources, name) } or {})
  end
  run(command)
  -- Writing over a library that is loaded would crash Neovim.
  assert(vim.uv.fs_rename(library .. '.new', library))
  for name in vim.fs.dir(vim.fs.joinpath(grammar, 'queries')) do
    assert(vim.uv.fs_copyfile(vim.fs.joinpath(grammar, 'queries', name), vim.fs.joinpath(queries, name)))
  end
end

---The server depends on Java's grammar, so cargo knows where its source is.
---@return string
local function java_grammar()
  local manifest = vim.fs.joinpath(repository, 'Cargo.toml')
  local metadata = run({ 'cargo', 'metadata', '--locked', '--format-version', '1', '--manifest-path', manifest })
  local java = vim.iter(vim.json.decode(metadata).packages):find(function(package)
    return package.name == 'tree-sitter-java'
  end)
  return vim.fs.dirname(java.manifest_path)
end

function M.install()
  build('tom', vim.fs.joinpath(repository, 'tree-sitter-tom'))
  if not M.has('java') then
    local ok, problem = pcall(function()
      build('java', java_grammar())
    end)
    if not ok then
      vim.notify('The Java parser was not installed: ' .. problem, vim.log.levels.WARN)
    end
  end
  -- Neovim caches the folders of its runtime path that exist.
  vim.opt.runtimepath:append(site)
  vim.notify('The Tom parser is installed. Reopen Tom files to use it.')
end

return M
