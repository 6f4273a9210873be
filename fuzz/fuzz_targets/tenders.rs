//! A tender and, after null bytes, a result and a proof for it.

#![no_main]

use std::time::Duration;

use stochpack::{Options, Tender, TenderProof, TenderSolution};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut files = text.split('\0');
    let Some(Ok(tender)) = files.next().map(str::parse::<Tender>) else { return };
    if tender.parts().iter().any(|part| part.instance.scenarios()[0].volumes().len() >= 1_000) {
        return;
    }
    assert_eq!(
        tender.to_json().unwrap().parse::<Tender>().unwrap().contracts(),
        tender.contracts()
    );
    if let Some(Ok(solution)) = files.next().map(|it| TenderSolution::from_json(it, &tender)) {
        let _ = stochpack::verify_tender(&tender, &solution);
    }
    if let Some(Ok(proof)) = files.next().map(TenderProof::from_json) {
        let options = Options::new().threads(1).time_limit(Duration::from_secs(1));
        assert!(stochpack::certify_tender(&tender, &proof, &options).unwrap().bound >= 0.0);
    }
});
