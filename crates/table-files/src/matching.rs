//! Which of one table's items is which of another's, going by their labels.
//!
//! Two sets of labels that are the same, with no repeats, give an order. Otherwise the items stay as they
//! stand, which is refused if a label of both sets then has two places.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use lanefill_core_scalar::Error;
use lanefill_core_scalar::base::text::excerpt;

use crate::labels::{Labels, Role};
use crate::{refusal_at, words};

/// For each place, the item that belongs there.
pub type Order = Vec<usize>;

/// Ways to compare labels, the strictest first, so that `a` and `A` can be two labels or one.
const SPELLINGS: [fn(&str) -> Cow<'_, str>; 3] =
    [|label| label.into(), |label| words::folded(label).into(), |label| words::stem(label).into()];

/// The order that brings the items labelled `own` to their places in `model`, or none if they stay as they
/// stand. `whose` names the model in a refusal.
pub fn order(model: &[Labels], own: &[Labels], whose: &str) -> Result<Option<Order>, Error> {
    if model == own {
        return Ok(None);
    }
    let pairs = model.iter().flat_map(|model| own.iter().map(move |own| (model, own)));
    let mut pairs: Vec<_> = pairs.filter(|(model, own)| are_comparable(model, own)).collect();
    pairs.sort_by_key(|(model, own)| (model.role.max(own.role), model.heading != own.heading));
    for (rank, (model, own)) in pairs.iter().enumerate() {
        let order = partners(model, own).into_iter().collect::<Option<Order>>();
        let Some(order) = order.filter(|order| order.len() == own.len()) else { continue };
        // An id may tell repeated names apart, but must not contradict them.
        if pairs[..rank].iter().all(|(model, own)| misplaced(model, &own.reordered(&order)).is_none()) {
            return Ok(Some(order).filter(|order| !order.is_sorted()));
        }
    }
    let clash =
        pairs.iter().find_map(|(model, own)| Some(refusal(model, own, misplaced(model, own)?, whose)));
    clash.map_or(Ok(None), Err)
}

/// Whether two tables have a name in common.
pub fn share_names(model: &[Labels], own: &[Labels]) -> bool {
    let share = |model, own| partners(model, own).iter().any(Option::is_some);
    own.iter().any(|own| own.role == Role::Names && model.iter().any(|model| share(model, own)))
}

/// Whether a label that both sets have would mean the same item.
fn are_comparable(a: &Labels, b: &Labels) -> bool {
    // One program counts from 0 and another from 1, and a filtered table keeps its old numbers.
    let only_counts = |a: &Labels, b: &Labels| {
        a.count_up() && (b.count_up() || (b.rise() && [a.role, b.role].contains(&Role::Index)))
    };
    let may_be_data = |a: &Labels, b: &Labels| {
        a.role == Role::Keys
            && a.heading != b.heading
            && (b.role == Role::Keys || a.count_up() || b.count_up())
    };
    !(only_counts(a, b) || only_counts(b, a) || may_be_data(a, b) || may_be_data(b, a))
}

/// For each of the model's items, the one item of `own` that has its label, if there is just one on each side.
fn partners(model: &Labels, own: &Labels) -> Vec<Option<usize>> {
    let (mut partners, mut is_taken) = (vec![None; model.len()], vec![false; own.len()]);
    for spell in SPELLINGS {
        let places = by_label(model, spell, |place| partners[place].is_none());
        for (label, item) in by_label(own, spell, |item| !is_taken[item]) {
            if let (Some(&Some(place)), Some(item)) = (places.get(&label), item) {
                (partners[place], is_taken[item]) = (Some(item), true);
            }
        }
    }
    partners
}

/// Some of the items by their labels. A repeated label has none.
fn by_label(
    labels: &Labels,
    spell: fn(&str) -> Cow<'_, str>,
    is_wanted: impl Fn(usize) -> bool,
) -> HashMap<Cow<'_, str>, Option<usize>> {
    let mut items = HashMap::new();
    for item in (0..labels.len()).filter(|&item| is_wanted(item)) {
        items.entry(spell(labels.get(item))).and_modify(|only| *only = None).or_insert(Some(item));
    }
    items.remove("");
    items
}

/// The first item whose label the model has in another place.
fn misplaced(model: &Labels, own: &Labels) -> Option<usize> {
    SPELLINGS.into_iter().find_map(|spell| {
        let differs = |&item: &usize| spell(model.get(item)) != spell(own.get(item));
        let mut elsewhere: HashSet<_> =
            (0..model.len()).filter(differs).map(|place| spell(model.get(place))).collect();
        elsewhere.remove("");
        (0..own.len()).filter(differs).find(|&item| elsewhere.contains(&spell(own.get(item))))
    })
}

fn refusal(model: &Labels, own: &Labels, item: usize, whose: &str) -> Error {
    let quote = |label: &str| format!("`{}`", excerpt(label));
    let place = match model.get(item) {
        "" => format!("has another place in {whose}"),
        label => format!("stands in the place of {} in {whose}", quote(label)),
    };
    let problem = format_args!(
        "the label {} {place}, and the rest cannot be matched, since {}; use the same labels once each, or the \
         same order",
        quote(own.get(item)),
        obstacle(model, own, whose),
    );
    refusal_at(own.line(item), problem)
}

/// Why two sets of labels give no order.
fn obstacle(model: &Labels, own: &Labels, whose: &str) -> String {
    let unmatched = |a, b| partners(a, b).iter().position(Option::is_none).map(|item| a.get(item));
    let (label, side) = match (unmatched(own, model), unmatched(model, own)) {
        (Some(label), _) => (label, "not"),
        (None, Some(label)) => (label, "only"),
        (None, None) => return "other labels of the same items disagree".to_owned(),
    };
    let stem = words::stem(label);
    let repeats = |labels: &Labels| labels.iter().filter(|other| words::stem(other) == stem).count() > 1;
    match excerpt(label) {
        label if label.is_empty() => "a label is missing".to_owned(),
        label if repeats(own) || repeats(model) => format!("`{label}` is repeated"),
        label => format!("`{label}` is {side} in {whose}"),
    }
}
