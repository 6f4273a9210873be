//! Each method, bound and dominance rule against brute force.

mod bounds;
mod case;
mod least_slack;
mod packer;
mod pricing;
mod searches;
mod steering;
mod threads;
mod tight_fleets;
