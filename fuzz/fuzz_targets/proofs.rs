//! A small instance and, after a null byte, a proof for it, which must not certify more than a plan
//! costs.

#![no_main]

use std::time::Duration;

use stochpack::{Instance, Options, Proof};

const MOST_ITEMS: usize = 100;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((instance, proof)) = text.split_once('\0') else { return };
    let Ok(proof) = Proof::from_json(proof) else { return };
    let Ok(instance) = instance.parse::<Instance>() else { return };
    if instance.scenarios().iter().map(|day| day.volumes().len()).sum::<usize>() > MOST_ITEMS {
        return;
    }
    let options = Options::new().time_limit(Duration::from_millis(200));
    let certified = stochpack::certify(&instance, &proof, None, &options).unwrap().bound;
    if certified > 0.0
        && let Ok(Some(cost)) = stochpack::solve(&instance, &options).map(|it| it.objective())
    {
        assert!(certified <= cost * (1.0 + 1e-9), "{certified} is certified, above {cost}");
    }
});
