//! `stochpack init` embeds these folders, and cargo would not notice a change in them.

fn main() {
    for folder in ["configs", "instances", "slurm"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
