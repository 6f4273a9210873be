//! A config.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| stochpack::fuzzing::config(text));
