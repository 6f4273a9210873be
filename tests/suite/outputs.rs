//! Outputs that cannot be written, or would be misread.

use crate::planner::plan;
use crate::run::Folder;

const SHIPMENTS: &str = "id,departure,volume\n\"a;=1+1;b\",1,4\nc,2,6\n";
const RATES: &str = "type,volume,contract_price,spot_price\nbox,10,60,100\n";

#[test]
fn an_unwritable_output_is_announced_first_and_costs_no_other() {
    let folder = plan(SHIPMENTS, RATES, "--save-instance i.toml").1;
    folder.write("c.toml", "instances = ['i.toml']");
    let of_plan = ["report", "loads", "save-settings", "diagnostics", "save-instance", "proof"];
    for (command, outputs) in [
        ("plan --shipments s.csv --rates r.csv", &of_plan[..]),
        ("solve i.toml", &["report", "proof"]),
        ("--config c.toml", &["report", "proof"]),
    ] {
        for unwritable in outputs {
            let name = |output: &str| format!("{}{unwritable}/{output}.csv", command.len());
            // A file stands where this one needs a folder.
            let path =
                |it: &str| if it == *unwritable { format!("s.csv/{it}.csv") } else { name(it) };
            let flags: String = outputs.iter().map(|it| format!(" --{it} {}", path(it))).collect();
            let run = folder.run(&format!("{command} -v{flags}")).ends(1);
            let [warning, search] = ["cannot be written", "iteration 1"].map(|it| run.err.find(it));
            assert!(warning.unwrap() < search.unwrap() && !run.out.is_empty(), "{command}{flags}");
            for other in outputs.iter().filter(|&other| other != unwritable) {
                assert!(!folder.read(&name(other)).is_empty(), "{command}{flags}");
            }
        }
    }
}

#[test]
fn trying_an_output_leaves_nothing_behind() {
    let (run, folder) = plan(SHIPMENTS, "no rates", "--report new/plan.html");
    run.ends(2);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn text_stays_text_where_a_csv_is_split_at_semicolons() {
    let loads = plan(SHIPMENTS, RATES, "--loads l.csv").1.read("l.csv");
    assert!(
        loads.contains("1+1") && loads.split(';').all(|cell| !cell.starts_with('=')),
        "{loads}"
    );
}

#[test]
fn a_price_that_solvers_read_as_infinite_is_not_exported() {
    let folder = Folder::with(&[]);
    for (prices, status) in [
        ("cost = 1e20, spot_cost = 1", 2),
        ("cost = 1, spot_cost = 1e20", 2),
        ("cost = 1, spot_cost = 1, use_cost = 1e25", 2),
        ("cost = 9e19, spot_cost = 9e19", 0),
    ] {
        let bins = format!("bins = [{{ name = 'box', volume = 10, {prices} }}]");
        folder.write("i.toml", bins + "\nscenarios = [{ items = [4] }, { items = [6] }]");
        for format in ["mps", "smps"] {
            let run = folder.run(&format!("export i.toml --format {format} --out m")).ends(status);
            assert_eq!(run.err.contains("as infinite"), status == 2, "{prices}");
        }
    }
}
