fn main() -> std::process::ExitCode {
    tom_lsp::run()
}
