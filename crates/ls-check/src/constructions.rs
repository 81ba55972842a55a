//! The critical sets that are known by a theorem.

use ls_construct as make;

use crate::CriticalSet;

impl CriticalSet {
    /// The sets of this order among the families of `ls-construct`. That they are critical is a
    /// theorem for each family, which spares a check that takes minutes at large orders.
    pub fn constructions(order: usize) -> Vec<Self> {
        let doubled =
            |number| (make::doubled_critical(number, order), make::doubled(number, order));
        let families = [
            (make::quarter_critical(order), make::cyclic(order)),
            (make::triangle_critical(order), make::cyclic(order)),
            (make::gap_critical(order), make::gap_completion(order)),
            (make::dyadic_critical(order), make::elementary(order)),
            doubled(1),
            doubled(2),
            doubled(6),
            (make::large_critical(order), make::large_completion(order)),
        ];
        let built = families.into_iter().filter_map(|(set, square)| set.ok().zip(square.ok()));
        built.map(|(set, square)| Self::from_proved(set, square)).collect()
    }
}
