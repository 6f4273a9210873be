//! Tests through the public interface and the binary. They are one crate, so HiGHS is linked once.

mod advice;
mod analysis;
mod bad_input;
mod batches;
mod certified;
mod commands;
mod compatibility;
mod dated_rates;
mod diagnostics;
mod exactness;
mod extremes;
mod files;
mod freight;
mod freight_analysis;
mod freight_input;
mod generator;
mod habits;
mod imports;
mod kills;
mod lanes;
mod layers;
mod loading;
mod loading_input;
mod manual;
mod memory;
mod mip_numbers;
mod mip_worker;
mod next_departure;
mod outputs;
mod planner;
mod proofs;
mod relations;
#[path = "../fixtures/release-0.1.0/program.rs"]
mod release_0_1_0;
#[path = "../fixtures/release-0.2.0/program.rs"]
mod release_0_2_0;
mod replays;
mod run;
mod saved_settings;
mod sharing_time;
mod signals;
mod slurm;
mod sources;
mod spreadsheets;
mod stopping;
mod supplier_commands;
mod suppliers;
#[path = "../support/mod.rs"]
mod support;
mod sweeps;
mod tender_commands;
mod tender_planning;
mod tender_proofs;
mod tenders;
mod verifier;
