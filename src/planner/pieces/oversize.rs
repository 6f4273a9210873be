//! Why no container takes a piece.

use crate::planner::loading::{Hold, Needs};

const COMPARATIVES: [&str; 3] = ["longer", "wider", "taller"];

/// It follows "is". Each rule is held against the containers that the rules before it leave.
pub(super) fn cause(
    (size, weight): (f64, f64),
    needs: &Needs,
    holds: &[Hold],
    resources: &[String],
) -> String {
    let mut left: Vec<&Hold> =
        holds.iter().filter(|hold| hold.is_on_offer && hold.allows(needs)).collect();
    if left.is_empty() {
        return "of a class that no container on its lane may carry".to_owned();
    }
    // The greatest limit, if `own` is past it.
    let mut passed = |own: f64, limit: &dyn Fn(&Hold) -> f64| {
        let greatest = left.iter().map(|hold| limit(hold)).fold(0.0, f64::max);
        left.retain(|hold| own <= limit(hold));
        left.is_empty().then_some(greatest)
    };
    let roomy = "every container that has room for it";
    if let Some(most) = passed(size, &|hold| hold.size) {
        return format!("larger than every container, at {size} against {most}");
    }
    if let Some(most) = passed(weight, &|hold| hold.payload) {
        return format!("heavier than {roomy}, at {weight} kg against {most}");
    }
    for (place, (name, &own)) in resources.iter().zip(&needs.demands).enumerate() {
        if let Some(most) = passed(own, &|hold| hold.limits[place]) {
            return format!("too much for {roomy}, at {own} against {most} in {name}");
        }
    }
    let mut sides = COMPARATIVES.into_iter().zip(needs.sides).enumerate();
    let by_side = sides.find_map(|(side, (word, own))| {
        Some(format!(
            "{word} than {roomy}, at {own} m against {}",
            passed(own, &|hold| hold.sides[side])?
        ))
    });
    by_side.unwrap_or_else(|| "too much for every container".to_owned())
}
