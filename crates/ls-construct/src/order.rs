//! The orders at which a construction exists.

/// A construction does not exist at this order. The message names the orders at which it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "order {order} is not possible here: it must be {valid}, and at most {}",
    ls_core::MAX_ORDER
)]
pub struct BadOrder {
    order: usize,
    valid: &'static str,
}

pub(crate) fn require(order: usize, fits: bool, valid: &'static str) -> Result<(), BadOrder> {
    if fits && (1..=ls_core::MAX_ORDER).contains(&order) {
        Ok(())
    } else {
        Err(BadOrder { order, valid })
    }
}

/// Why a square that a construction makes needs no error.
pub(crate) const LATIN: &str = "the construction is Latin";
