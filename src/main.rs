//! The `stochpack` command.

fn main() {
    stochpack::cli::main()
}
