//! An instance in any format and, after a null byte, a result for it.

#![no_main]

use stochpack::{Instance, Solution};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (instance, result) = text.split_once('\0').unwrap_or((text, ""));
    let Ok(instance) = instance.parse::<Instance>() else { return };
    if instance.scenarios()[0].volumes().len() < 1_000 {
        assert_eq!(instance.to_json().unwrap().parse::<Instance>().unwrap(), instance);
    }
    if let Ok(solution) = Solution::from_json(result, &instance) {
        let _ = stochpack::verify(&instance, &solution);
    }
});
