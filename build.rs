//! `stochpack init` and `stochpack serve` embed these folders, and cargo would not notice a change in them.

fn main() {
    for folder in ["configs", "instances", "slurm", "templates/page"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
