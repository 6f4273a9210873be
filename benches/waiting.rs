//! What waiting saves by the length of the window, under a plain rule and under our policy, and the bound:
//! `cargo bench --bench waiting -- [SECONDS [INSTANCES [SOURCE...]]]`. The sources may have volumes and weights only.

mod common;

use serde_json::{Value, json};
use stochpack::{Instance, Options, Plan, Stage, price, replay, solve};

/// For a unit of volume and a departure.
const WAIT_COST: f64 = 3.0;

/// How many departures the item at each position may miss.
type Window = fn(usize) -> u64;

#[derive(Clone, Copy)]
struct Item {
    load: [f64; 2],
    ready: usize,
    due: usize,
}

fn main() {
    let (limit, instances) = common::arguments(6, &["freight/weekly"]);
    let options = Options::new().time_limit(limit);
    let fixed =
        Vec::from_iter(instances.iter().map(|it| solve(&it.1, &options).unwrap().booking.unwrap()));
    let mean = fixed.iter().map(|it| it.objective).sum::<f64>() / fixed.len() as f64;
    println!("Without waiting, a departure costs {mean:.0}. The savings are in percent of that.\n");
    println!("| cargo may miss | plain rule | policy | bound | other booking | slowest, s |");
    println!("| --- | --: | --: | --: | --: | --: |");
    let windows: [(&str, Window); 4] = [
        ("1 departure, every second item", |item| item as u64 % 2),
        ("1 departure", |_| 1),
        ("2 departures", |_| 2),
        ("4 departures", |_| 4),
    ];
    for (name, window) in windows {
        let (mut savings, mut changed, mut slowest) = ([0.0; 3], 0, 0.0f64);
        for ((_, instance), fixed) in instances.iter().zip(&fixed) {
            let solution = replay(&with_windows(instance, window), None, &options).unwrap();
            let own = solution.booking.unwrap();
            let plain = best_by_plain_rule(instance, window, own.plan.counts());
            for (sum, cost) in savings.iter_mut().zip([plain, own.objective, solution.bound]) {
                *sum += 100.0 * (1.0 - cost / fixed.objective) / instances.len() as f64;
            }
            changed += usize::from(own.plan != fixed.plan);
            slowest = slowest.max(solution.seconds);
        }
        let ([plain, own, bound], count) = (savings, instances.len());
        println!(
            "| {name} | {plain:.1} | {own:.1} | {bound:.1} | {changed} of {count} | {slowest:.1} |"
        );
    }
}

fn document(instance: &Instance) -> Value {
    instance.to_json().unwrap().parse().unwrap()
}

fn with_windows(instance: &Instance, window: Window) -> Instance {
    let mut document = document(instance);
    document["wait_cost"] = json!(WAIT_COST);
    for scenario in document["scenarios"].as_array_mut().unwrap() {
        scenario["may_wait"] =
            (0..scenario["items"].as_array().unwrap().len()).map(window).collect();
    }
    document.to_string().parse().unwrap()
}

/// By a descent from `start`, over the plans with one bin more, one fewer, or one of another type.
fn best_by_plain_rule(instance: &Instance, window: Window, start: &[u64]) -> f64 {
    let (mut best, mut cost) = (start.to_vec(), by_plain_rule(instance, window, start));
    let types = || (0..start.len()).map(Some).chain([None]);
    loop {
        let moves = types().flat_map(|more| types().map(move |fewer| (more, fewer)));
        let neighbours = moves.filter(|(more, fewer)| more != fewer).filter_map(|(more, fewer)| {
            let mut plan = best.clone();
            more.into_iter().for_each(|it| plan[it] += 1);
            fewer.map_or(Some(()), |it| plan[it].checked_sub(1).map(|count| plan[it] = count))?;
            Some((by_plain_rule(instance, window, &plan), plan))
        });
        match neighbours.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(next) if next.0 < cost => (cost, best) = next,
            _ => return cost,
        }
    }
}

/// Ships what is due at least cost, and fills the room that is left, the most urgent first and then the largest.
fn by_plain_rule(instance: &Instance, window: Window, counts: &[u64]) -> f64 {
    let (types, departures) = (instance.bin_types(), instance.scenarios().len());
    let plan =
        Plan::new(instance, types.iter().map(|it| it.name()).zip(counts.iter().copied())).unwrap();
    let (bins, mut open, mut sum) = (document(instance)["bins"].clone(), Vec::<Item>::new(), 0.0);
    for (today, scenario) in instance.scenarios().iter().enumerate() {
        open.extend(scenario.volumes().zip(scenario.weights()).enumerate().map(|(item, load)| {
            Item {
                load: load.into(),
                ready: today,
                due: (today + window(item) as usize).min(departures - 1),
            }
        }));
        open.sort_by(|a, b| a.due.cmp(&b.due).then(b.load[0].total_cmp(&a.load[0])));
        let mut leaving = Vec::from_iter(open.extract_if(.., |it| it.due == today));
        let [volumes, weights] =
            [0, 1].map(|at| Vec::from_iter(leaving.iter().map(|it| it.load[at])));
        let due = json!({ "bins": bins, "scenarios": [{ "items": volumes, "weights": weights }] });
        let booking = price(&due.to_string().parse().unwrap(), &plan, &Options::new())
            .unwrap()
            .booking
            .unwrap();

        let loaded = &booking.scenarios[0].bins;
        let empty = |bin_type: usize| {
            [types[bin_type].volume(), types[bin_type].payload().unwrap_or(f64::MAX)]
        };
        let less = |room: [f64; 2], item: &Item| [0, 1].map(|at| room[at] - item.load[at]);
        let mut rooms = Vec::from_iter(loaded.iter().map(|bin| {
            bin.items.iter().fold(empty(bin.bin_type), |room, &item| less(room, &leaving[item]))
        }));
        for (bin_type, &count) in counts.iter().enumerate() {
            let used =
                loaded.iter().filter(|it| it.bin_type == bin_type && it.stage == Stage::Booked);
            rooms.extend(std::iter::repeat_n(empty(bin_type), count as usize - used.count()));
        }
        leaving.extend(open.extract_if(.., |item| {
            let fitting =
                rooms.iter_mut().find(|room| less(**room, item).iter().all(|&it| it >= 0.0));
            fitting.map(|room| *room = less(*room, item)).is_some()
        }));
        let waited: f64 = leaving.iter().map(|it| it.load[0] * (today - it.ready) as f64).sum();
        sum += booking.objective + WAIT_COST * waited;
    }
    sum / departures as f64
}
