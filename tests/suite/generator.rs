//! The random instances.

use stochpack::{Generator, ScenarioSource};

use crate::run::{Folder, shipped};

#[test]
fn a_seed_gives_the_instance_that_it_always_gave() {
    let folder = Folder::with(&[]);
    folder.copy_in("configs/sp1_a05_s25.toml", "sp1_a05_s25.toml");
    folder.run("sweep sp1_a05_s25.toml --out run").ends(0);
    assert_eq!(folder.table("run/results.csv")[0]["instance_hash"], "h6dd2f30ecf29c4a4");
}

#[test]
fn instances_follow_the_papers_section_3() {
    let instance = Generator::from_toml("spread = 'sp2'\nalpha = 0.4\nscenarios = 500", 1)
        .unwrap()
        .instance()
        .unwrap();
    let heaviest =
        instance.scenarios().iter().map(|scenario| scenario.total_volume()).fold(0.0, f64::max);
    for (bin, volume) in instance.bin_types().iter().zip([50.0, 100.0, 120.0f64]) {
        let (price, enough) =
            (bin.contract().cost(1).unwrap(), Some((heaviest / volume).ceil() as u64));
        assert!(bin.volume() == volume && (price / volume.sqrt() - 1.0).abs() <= 0.3);
        assert!((bin.spot().cost(1).unwrap() - 1.4 * price).abs() < 1e-6);
        assert_eq!((bin.contract().available(), bin.spot().available()), (enough, enough));
    }
    let counts = || instance.scenarios().iter().map(|scenario| scenario.volumes().len());
    assert_eq!((counts().min(), counts().max()), (Some(25), Some(50)));
    for (name, least, most, share) in
        [("small", 5.0, 10.0, 0.2), ("medium", 15.0, 25.0, 0.6), ("big", 20.0, 40.0, 0.2)]
    {
        let items = instance.scenarios().iter().flat_map(|s| {
            s.volumes().enumerate().filter(move |item| s.category(item.0) == Some(name))
        });
        let mut volumes: Vec<f64> = items.map(|item| item.1).collect();
        volumes.sort_by(f64::total_cmp);
        assert_eq!((volumes[0], volumes[volumes.len() - 1]), (least, most));
        assert!((volumes.len() as f64 / counts().sum::<usize>() as f64 - share).abs() < 0.015);
    }
}

#[test]
fn fresh_scenarios_repeat_and_share_nothing_with_the_instance() {
    let generator = Generator::from_toml("", 1).unwrap();
    let draw = |stream| format!("{:?}", generator.draw(stream, 1));
    let own: Vec<f64> = generator.instance().unwrap().scenarios()[0].volumes().collect();
    assert!(draw(0) == draw(0) && draw(0) != draw(1));
    assert!((0..4).all(|stream| !draw(stream).contains(&format!("{own:?}"))));
}

#[test]
fn generated_files_solve_as_the_config_does() {
    let config = "[generator]\nreplications = 1\nprice_draw = 'per-bin'\nspot_noise = 0.2\nsupply = 'random-spot'\ndecimals = 2";
    let folder = Folder::with(&[("c.toml", config)]);
    let direct = folder.run("--config c.toml --json").json()["results"][0].clone();
    for syntax in ["json", "toml"] {
        folder.run(&format!("generate --config c.toml --out made --format {syntax}")).ends(0);
        let solved = folder.run(&format!("solve made/c-01.{syntax} --json --evp")).json();
        assert_eq!(solved["scenarios"], direct["scenarios"]);
        assert_eq!(solved["analysis"]["evp"]["objective"], direct["analysis"]["evp"]["objective"]);
    }
}

#[test]
fn the_papers_36_configs_stand_alone_in_their_folder() {
    let entries = std::fs::read_dir(shipped("configs")).unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(entries.filter(|path| path.is_file()).count(), 36);
    let folder = Folder::with(&[]);
    folder.copy_in("configs", "configs");
    folder.run("sweep configs --out run -q").ends(0).says(&["360 optimal"]);
    for row in folder.table("run/results.csv") {
        let alpha = 100.0 * row["alpha"].parse::<f64>().unwrap();
        assert_eq!(row["config"], format!("{}_a{alpha:02.0}_s{}", row["spread"], row["scenarios"]));
        assert_eq!(row["evp_status"], "optimal");
    }
}
