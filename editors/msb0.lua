-- Starts `msb0 lsp` for pages, YAML specs and pseudocode files. Neovim 0.7 or later.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.pseudo",
  command = "setfiletype pseudocode",
})

-- On Windows npm installs msb0.cmd, which is not found without its extension.
local program = vim.fn.has("win32") == 1 and "msb0.cmd" or "msb0"

local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = { "markdown", "yaml", "pseudocode" },
  callback = function(event)
    local config = { name = "msb0", cmd = vim.g.msb0_command or { program, "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(config)
    else
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
